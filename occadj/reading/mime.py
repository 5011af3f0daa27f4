"""The text of an e-mail that was saved with its transfer encoding."""

import email
import email.policy

from occadj.errors import InputError


def message_body(data: bytes, name: str) -> str:
    try:
        body = email.message_from_bytes(data, policy=email.policy.default).get_body(("plain", "html"))
        return str(body.get_content()) if body else ""
    except (LookupError, ValueError, AttributeError, RecursionError):
        raise InputError(f"{name}: the e-mail cannot be decoded. Save its text or its attachment.") from None
