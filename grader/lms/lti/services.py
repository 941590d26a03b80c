"""Calls to an LMS's services under an access token."""

import secrets
import time
from collections.abc import Iterator
from typing import Any

from pydantic import Field
from sqlalchemy.orm import Session

from grader.lms.lti import keys, refusals
from grader.lms.lti.addresses import origin_of
from grader.lms.lti.calls import LmsError, Reply, call
from grader.lms.lti.messages import Message
from grader.storage.tables import Deployment

MAX_PAGES = 400


class _Token(Message):
    access_token: str = Field(pattern=r"^[!-~]+$")
    expires_in: float = 3600
    scope: str | None = None


_tokens: dict[tuple[str, ...], tuple[str, float]] = {}


class Service:
    """One scope of one deployment. It commits before each call, so that nothing is locked meanwhile."""

    def __init__(self, db: Session, deployment: Deployment, scope: str) -> None:
        self._db, self._platform, self._scope = db, deployment.platform, scope
        # Schools share an issuer and sometimes a client id, but never a deployment.
        self._whose = (
            self._platform.issuer,
            self._platform.client_id,
            self._platform.token_url,
            deployment.lms_id,
            scope,
        )

    def get(self, url: str, media_type: str, **query: str) -> Iterator[Reply]:
        """Every page. A short page is not the end; only the lack of a next link is."""
        reply = self._call("GET", url, headers={"Accept": media_type}, params=query)
        for _ in range(MAX_PAGES):
            yield reply
            if reply.next_url is None:
                return
            if origin_of(reply.next_url) != origin_of(url):
                raise LmsError("The LMS's list goes on at another site, which was not asked.", passing=False)
            reply = self._call("GET", reply.next_url, headers={"Accept": media_type})
        raise LmsError(f"The LMS's list did not end within {MAX_PAGES} pages.", passing=False)

    def post(self, url: str, media_type: str, body: dict[str, Any]) -> Reply:
        return self._call("POST", url, headers={"Content-Type": media_type, "Accept": "*/*"}, json=body)

    def _call(self, method: str, url: str, **options: Any) -> Reply:
        reply = call(method, url, token=self._token(), **options)
        if reply.status == 401:
            _tokens.pop(self._whose, None)
            reply = call(method, url, token=self._token(), **options)
        if not reply.ok:
            raise refusals.refusal(reply)
        return reply

    def _token(self) -> str:
        self._db.commit()
        token, good_until = _tokens.get(self._whose, ("", 0.0))
        if not token or time.monotonic() > good_until:
            granted = self._ask_for_token()
            token = granted.access_token
            _tokens[self._whose] = token, time.monotonic() + granted.expires_in - 60
        return token

    def _ask_for_token(self) -> _Token:
        platform = self._platform
        claims = {
            "iss": platform.client_id,
            "sub": platform.client_id,
            "aud": platform.audience or platform.token_url,
        }
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": keys.sign(self._db, claims | {"jti": secrets.token_hex(16)}),
            "scope": self._scope,
        }
        self._db.commit()
        reply = call("POST", platform.token_url, data=form)
        if not reply.ok and (busy := refusals.refusal(reply)).passing:
            raise busy
        granted = reply.read(_Token) if reply.ok else None
        # Passing, because once an administrator mends it nobody should have to press anything.
        if granted is None or (granted.scope is not None and self._scope not in granted.scope.split()):
            said = "" if reply.ok else refusals.quoted(refusals.words_of(reply))
            raise LmsError(
                f"The LMS gave no permission for this (HTTP {reply.status}). Its administrator should check "
                "that the tool's services are turned on, and that the LMS can reach this site's public keys."
                + said,
                passing=True,
                status=0,
            )
        return granted
