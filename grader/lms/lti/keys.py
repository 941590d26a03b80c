"""The keys with which this site signs. A new key is published well before it is used.

PyJWT and cryptography are imported where they are used, so that a site without an LMS never holds them.
"""

import secrets
import time
from datetime import timedelta
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.storage import clock
from grader.storage.refusal import Refusal
from grader.storage.tables import SigningKey

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey

NOTICE = timedelta(days=1)
GRACE = timedelta(days=7)


def published(db: Session) -> list[SigningKey]:
    """Oldest first. The first key is made, and committed, when it is first needed."""
    query = select(SigningKey).order_by(SigningKey.number)
    keys = list(db.scalars(query))
    if not keys:
        try:
            db.add(_new_key(1, timedelta(0)))
            db.commit()
        except IntegrityError:
            db.rollback()
        keys = list(db.scalars(query))
    settled = [place for place, key in enumerate(keys) if key.signs_from + GRACE < clock.now()]
    return keys[max(settled, default=0) :]


def current(db: Session) -> SigningKey:
    keys = published(db)
    return next((key for key in reversed(keys) if key.signs_from <= clock.now()), keys[0])


def rotate(db: Session, *, at_once: bool = False) -> None:
    """`at_once` is for a key that may have leaked: it withdraws all the others."""
    keys = published(db)
    if keys[-1].signs_from > clock.now() and not at_once:
        raise Refusal("A new key is already waiting to take over.")
    for key in db.scalars(select(SigningKey)).all():
        if at_once or key not in keys:
            db.delete(key)
    db.add(_new_key(keys[-1].number + 1, timedelta(0) if at_once else NOTICE))


def key_set(db: Session) -> dict[str, Any]:
    from jwt.algorithms import RSAAlgorithm

    def public(key: SigningKey) -> dict[str, Any]:
        numbers = RSAAlgorithm.to_jwk(_loaded(key.private_key).public_key(), as_dict=True)
        return {
            "kty": "RSA",
            "n": numbers["n"],
            "e": numbers["e"],
            "kid": key.kid,
            "alg": "RS256",
            "use": "sig",
        }

    return {"keys": [public(key) for key in published(db)]}


def sign(db: Session, claims: dict[str, Any]) -> str:
    """Backdated a little, because Moodle refuses a token from its own future."""
    import jwt

    key, now = current(db), int(time.time())
    timed = claims | {"iat": now - 5, "exp": now + 240}
    return jwt.encode(timed, _loaded(key.private_key), "RS256", {"kid": key.kid})


def _new_key(number: int, notice: timedelta) -> SigningKey:
    from cryptography.hazmat.primitives import serialization
    from cryptography.hazmat.primitives.asymmetric import rsa

    pem = rsa.generate_private_key(65537, 2048).private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return SigningKey(
        number=number, kid=secrets.token_hex(12), private_key=pem.decode(), signs_from=clock.now() + notice
    )


@lru_cache(maxsize=8)
def _loaded(pem: str) -> "RSAPrivateKey":
    from cryptography.hazmat.primitives import serialization
    from cryptography.hazmat.primitives.asymmetric import rsa

    key = serialization.load_pem_private_key(pem.encode(), None)
    assert isinstance(key, rsa.RSAPrivateKey)
    return key
