"""How the add-in hands over names and texts, so that no shell or code page can act on them."""


def decoded(digits: str) -> str:
    return bytes.fromhex(digits).decode("utf-16-be")
