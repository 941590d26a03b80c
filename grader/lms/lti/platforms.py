"""Registering a platform: by a form, or dynamically through a one-time invitation."""

import re
import secrets
from dataclasses import dataclass
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from pydantic import Field
from sqlalchemy import delete, select
from sqlalchemy.orm import Session, make_transient

from grader.lms.lti import refusals, uris
from grader.lms.lti.addresses import is_safe, origin_of
from grader.lms.lti.calls import LmsError, Reply, call
from grader.lms.lti.messages import Id, Message
from grader.storage import clock
from grader.storage.fingerprint import fingerprint
from grader.storage.refusal import Refusal
from grader.storage.tables import Deployment, Platform, PlatformInvitation

INVITATION_LIFE = timedelta(days=7)
# Every Canvas has one of these issuers, wherever it is hosted.
_CANVAS_ISSUER = re.compile(r"https://canvas\.(beta\.|test\.)?instructure\.com")
_BLACKBOARD_ISSUER = re.compile(r"https://(developer\.)?blackboard\.com")


@dataclass(frozen=True)
class Tool:
    """This site's addresses, as an LMS must be told them."""

    login_url: str
    launch_url: str
    jwks_url: str


def is_canvas(issuer: str) -> bool:
    return bool(_CANVAS_ISSUER.fullmatch(issuer))


def save_platform(db: Session, platform: Platform, approved: list[str], *, loopback: bool) -> None:
    """Of its deployments, exactly those named are approved afterwards."""
    _check_addresses(platform.auth_url, platform.token_url, platform.jwks_url, loopback=loopback)
    origins = platform.frame_origins.split()
    _check_addresses(*origins, loopback=loopback)
    platform.frame_origins = " ".join(map(origin_of, origins))
    same = select(Platform.id).filter_by(issuer=platform.issuer, client_id=platform.client_id)
    with db.no_autoflush:
        if db.scalar(same) not in (None, platform.id):
            raise Refusal("A platform with that issuer and client ID is already registered.")
    known = {one.lms_id for one in platform.deployments}
    platform.deployments += [Deployment(lms_id=one) for one in dict.fromkeys(approved) if one not in known]
    for deployment in platform.deployments:
        deployment.approved = deployment.lms_id in approved
    db.add(platform)
    db.flush()


def _check_addresses(*urls: str, loopback: bool) -> None:
    for url in urls:
        if not is_safe(url, loopback=loopback):
            raise Refusal(f"“{url[:100]}” is not an https:// address with the name of another machine.")


def invite(db: Session, name: str, *, loopback: bool) -> str:
    token = secrets.token_urlsafe(24)
    expires_at = clock.now() + INVITATION_LIFE
    db.add(
        PlatformInvitation(
            token_hash=fingerprint(token), name=name, allows_loopback=loopback, expires_at=expires_at
        )
    )
    return token


def open_invitations(db: Session, token: str | None = None) -> list[PlatformInvitation]:
    query = select(PlatformInvitation).where(PlatformInvitation.expires_at > clock.now())
    return list(db.scalars(query if token is None else query.filter_by(token_hash=fingerprint(token))))


class _Configuration(Message):
    issuer: Id
    authorization_endpoint: str
    token_endpoint: str
    jwks_uri: str
    registration_endpoint: str
    authorization_server: Id = ""
    scopes_supported: tuple[str, ...] = uris.SCOPES


class _ToolConfiguration(Message):
    deployment_id: Id = ""


class _Registered(Message):
    client_id: Id
    deployment_id: Id = ""
    tool: _ToolConfiguration = Field(_ToolConfiguration(), validation_alias=uris.TOOL_CONFIGURATION)


def register(db: Session, invitation: PlatformInvitation, url: str, token: str, tool: Tool) -> Platform:
    """Commits. The invitation is taken before the LMS is called, and given back if that fails."""
    taken = db.scalar(delete(PlatformInvitation).filter_by(id=invitation.id).returning(PlatformInvitation.id))
    db.commit()
    if not taken:
        raise Refusal("This invitation has been used.")
    try:
        platform = _register(db, invitation, url, token, tool)
    except (Refusal, LmsError) as error:
        db.rollback()
        make_transient(invitation)
        db.add(invitation)
        db.commit()
        raise Refusal(str(error)) from None
    db.commit()
    return platform


def _register(db: Session, invitation: PlatformInvitation, url: str, token: str, tool: Tool) -> Platform:
    loopback = invitation.allows_loopback
    _check_addresses(url, loopback=loopback)
    found = _granted(call("GET", url, token=token)).read(_Configuration)
    if not _speaks_for(url, found.issuer):
        raise Refusal(f"The configuration at {origin_of(url)} claims to be another platform's.")
    endpoints = found.authorization_endpoint, found.token_endpoint, found.jwks_uri
    _check_addresses(*endpoints, found.registration_endpoint, loopback=loopback)
    request = _description(tool, found)
    made = _granted(call("POST", found.registration_endpoint, token=token, json=request)).read(_Registered)
    platform = Platform(
        name=invitation.name,
        issuer=found.issuer,
        client_id=made.client_id,
        auth_url=found.authorization_endpoint,
        token_url=found.token_endpoint,
        jwks_url=found.jwks_uri,
        # Canvas gives a bare host name here, and is known to take the token URL.
        audience=found.authorization_server if origin_of(found.authorization_server) else "",
        frame_origins=origin_of(url),
    )
    deployment = made.tool.deployment_id or made.deployment_id
    save_platform(db, platform, [deployment] if deployment else [], loopback=loopback)
    return platform


def _granted(reply: Reply) -> Reply:
    if not reply.ok:
        # The visitor chose the address, so they are shown an error's message and never a whole answer.
        said = refusals.quoted(refusals.message_of(reply))
        raise Refusal(
            f"The LMS refused the registration (HTTP {reply.status}). Start it again from the LMS.{said}"
        )
    return reply


def _speaks_for(url: str, issuer: str) -> bool:
    if is_canvas(issuer) or (url.startswith(issuer.rstrip("/") + "/") and origin_of(issuer)):
        return True
    # Blackboard keeps its configuration on a host under its issuer's.
    return issuer == origin_of(issuer) and origin_of(url).endswith("." + issuer.partition("://")[2])


def _description(tool: Tool, platform: _Configuration) -> dict[str, Any]:
    choose: dict[str, Any] = {
        "type": uris.DEEP_LINKING_REQUEST,
        "target_link_uri": tool.launch_url,
        "label": "Grader",
    }
    own = {}
    if is_canvas(platform.issuer):
        choose["placements"] = ["assignment_selection", "link_selection"]
        own = {uris.CANVAS + "privacy_level": "public"}
    offered = set(platform.scopes_supported)
    if _BLACKBOARD_ISSUER.fullmatch(platform.issuer):
        offered.add(uris.MEMBERS_SCOPE)  # it grants class lists, but does not say so
    return {
        "application_type": "web",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "initiate_login_uri": tool.login_url,
        "redirect_uris": [tool.launch_url],
        "client_name": "Grader",
        "jwks_uri": tool.jwks_url,
        "token_endpoint_auth_method": "private_key_jwt",
        "scope": " ".join(scope for scope in uris.SCOPES if scope in offered),
        uris.TOOL_CONFIGURATION: own
        | {
            "domain": urlsplit(tool.launch_url).netloc,
            "target_link_uri": tool.launch_url,
            "description": "Structural analysis homework, checked step by step",
            "claims": ["iss", "sub", "name", "given_name", "family_name", "email"],
            "messages": [choose],
        },
    }
