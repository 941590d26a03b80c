"""Checking that a launch's token is the platform's own, is meant for this site, and is fresh."""

import time
from typing import Any

import jwt

from grader.lms.lti import platform_keys
from grader.lms.lti.calls import LmsError
from grader.storage.refusal import Refusal
from grader.storage.tables import Platform

_SKEW_SECONDS = 30

_TOKEN_FAULTS: dict[type[Exception], str] = {
    jwt.ExpiredSignatureError: "The launch has expired. Open the link in the LMS again.",
    jwt.ImmatureSignatureError: "The launch is dated in the future. The LMS's clock or this site's is wrong.",
    jwt.InvalidAudienceError: "The launch is meant for another tool.",
    jwt.InvalidIssuerError: "The launch comes from another platform than the login did.",
    jwt.InvalidSignatureError: "The launch is not signed by the platform.",
}


def verified(platform: Platform, id_token: str, most_seconds_old: int) -> dict[str, Any]:
    try:
        header = jwt.get_unverified_header(id_token)
        # Only the name of the key is taken from the token: never a key, or where to find one.
        if header.get("alg") != "RS256" or not header.get("kid"):
            raise jwt.InvalidSignatureError
        key = platform_keys.find_key(platform.jwks_url, header["kid"])
        if key is None:
            raise jwt.InvalidSignatureError
        claims = jwt.decode(
            id_token,
            key,
            ["RS256"],
            audience=platform.client_id,
            issuer=[platform.issuer],
            leeway=_SKEW_SECONDS,
            options={"require": ["exp", "iat", "nonce"], "verify_sub": False},
        )
        audiences = claims["aud"] if isinstance(claims["aud"], list) else [claims["aud"]]
        # This site trusts no audience but itself.
        if {*audiences, str(claims.get("azp", platform.client_id))} != {platform.client_id}:
            raise jwt.InvalidAudienceError
        if float(claims["iat"]) < time.time() - most_seconds_old:
            raise jwt.ExpiredSignatureError
    except jwt.MissingRequiredClaimError as error:
        raise Refusal(f"The launch has no {error.claim}.") from None
    except (jwt.PyJWTError, TypeError) as error:
        raise Refusal(_TOKEN_FAULTS.get(type(error), "The launch could not be read.")) from None
    except LmsError as error:
        raise Refusal(
            f"The LMS's keys could not be fetched, so the launch cannot be checked. {error}"
        ) from None
    return claims
