"""The OIDC login, and every check on the launch that follows it."""

import re
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from pydantic import ValidationError
from sqlalchemy import delete, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.lms.lti.addresses import origin_of
from grader.lms.lti.messages import Launch
from grader.storage import clock
from grader.storage.database import lock
from grader.storage.refusal import Refusal
from grader.storage.tables import Deployment, Platform, UsedLaunch

LOGIN_SECONDS = 600
LAUNCH_LIFE = timedelta(days=1)

_MISSING = {
    "sub": "The LMS did not say who you are. Sign in to it first: guests cannot use this site.",
    "context": "This link is not in a course. Add it to a course in the LMS, and open it there.",
}


@dataclass(frozen=True)
class Login:
    """What the browser keeps, signed, between the login and the launch."""

    platform_id: int
    target: str
    state: str
    nonce: str = field(default_factory=lambda: secrets.token_hex(16))


def begin_login(db: Session, sent: Mapping[str, str]) -> Login:
    """Nothing in `sent` is signed: it only says which registration to ask."""
    for name in ("iss", "login_hint", "target_link_uri"):
        if not sent.get(name) or "\0" in sent[name]:
            raise Refusal(f"The login has no {name}. Open this site by its link in the LMS.")
    if len(sent["target_link_uri"]) > 1000:
        raise Refusal("The link's address is too long.")
    found = list(db.scalars(select(Platform).filter_by(issuer=sent["iss"], enabled=True)))
    if client_id := sent.get("client_id"):
        found = [platform for platform in found if platform.client_id == client_id]
    if len(found) > 1:
        named = sent.get("lti_deployment_id") or sent.get("deployment_id")
        found = [one for one in found if any(d.lms_id == named and d.approved for d in one.deployments)]
        if len(found) != 1:
            raise Refusal("The LMS did not say which of its registrations this is: it must send client_id.")
    if not found:
        raise Refusal("This LMS is not registered here, or is turned off. Tell this site's administrator.")
    return Login(found[0].id, sent["target_link_uri"], f"{found[0].id}-{secrets.token_hex(16)}")


def storage_origin(db: Session, state: str) -> str:
    """Where the LMS keeps data for a tool. The state names its platform, so this needs no cookie."""
    number = re.match(r"([0-9]{1,9})-", state)
    platform = db.get(Platform, int(number[1])) if number else None
    return origin_of(platform.auth_url) if platform else ""


def auth_url(db: Session, login: Login, sent: Mapping[str, str], redirect_uri: str) -> str:
    platform = _platform(db, login)
    query = {name: sent[name] for name in ("login_hint", "lti_message_hint") if name in sent} | {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": redirect_uri,
        "state": login.state,
        "nonce": login.nonce,
    }
    return platform.auth_url + ("&" if "?" in platform.auth_url else "?") + urlencode(query)


def accept(db: Session, login: Login, id_token: str, own_url: str) -> tuple[Launch, UsedLaunch]:
    """Commits, so that the nonce is spent whatever becomes of the launch."""
    from grader.lms.lti import id_tokens  # here, so that a site without an LMS never loads cryptography

    platform = _platform(db, login)
    db.commit()  # no database connection is held while keys are fetched
    claims = id_tokens.verified(platform, id_token, LOGIN_SECONDS)
    if claims["nonce"] != login.nonce:
        raise Refusal("The launch does not answer this browser's login. Open the link in the LMS again.")
    launch = _read(claims)
    target = launch.target_link_uri or login.target
    if target != login.target or origin_of(target) != origin_of(own_url):
        raise Refusal(f"The link is not for this site, which is at {origin_of(own_url)}.")
    used = UsedLaunch(nonce=login.nonce, deployment=_deployment(db, platform, launch))
    try:
        db.add(used)
        db.execute(delete(UsedLaunch).where(UsedLaunch.created_at < clock.now() - LAUNCH_LIFE))
        db.commit()
    except IntegrityError:
        raise Refusal("This launch has been used already. Open the link in the LMS again.") from None
    return launch, used


def _platform(db: Session, login: Login) -> Platform:
    platform = db.get(Platform, login.platform_id)
    if platform is None or not platform.enabled:
        raise Refusal("This LMS has been turned off here. Tell this site's administrator.")
    return platform


def _read(claims: dict[str, Any]) -> Launch:
    try:
        return Launch.model_validate(claims)
    except ValidationError as error:
        fault = error.errors()[0]
        name = ".".join(str(part).rpartition("/")[2] for part in fault["loc"]) or str(fault["ctx"]["error"])
        raise Refusal(_MISSING.get(name, f"The launch's {name} is missing or not supported.")) from None


def _deployment(db: Session, platform: Platform, launch: Launch) -> Deployment:
    query = select(Deployment).filter_by(platform_id=platform.id, lms_id=launch.deployment_id)
    deployment = db.scalar(query)
    if deployment and deployment.approved:
        return deployment
    lock(db, Platform, platform.id)
    if db.scalar(query) is None:
        site = next(iter(launch.origins), "")
        db.add(Deployment(platform=platform, lms_id=launch.deployment_id, seen_at_site=site))
    db.commit()
    raise Refusal(
        f"The deployment “{launch.deployment_id}” is not approved here. "
        "This site's administrator can approve it on the page of LMS connections."
    )
