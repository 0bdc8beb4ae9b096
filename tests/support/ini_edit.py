"""Changes to a LinuxCNC INI file that keep its other lines as they are."""
import re


def edit_ini(text, changes):
    """Applies {"SECTION": {"KEY": value}}.

    A list gives the key several times, None removes it, and "+KEY" adds to what is there.
    """
    for section, keys in changes.items():
        if not re.search(rf"^\[{section}\]", text, re.M):
            text += f"\n[{section}]\n"
        body = re.search(rf"^\[{section}\].*\n((?:(?!\[).*\n)*)", text, re.M)
        text = text[:body.start(1)] + edit_section(body[1], keys) + text[body.end(1):]
    return text


def edit_section(body, keys):
    for key, value in keys.items():
        if not key.startswith("+"):
            body = re.sub(rf"^[ \t]*{key}\s*=.*\n", "", body, flags=re.M)
        values = [] if value is None else value if isinstance(value, list) else [value]
        body += "".join(f"{key.lstrip('+')} = {each}\n" for each in values)
    return body


def merged(*all_changes):
    """Several sets of changes as one; of a key given twice, the last counts."""
    total = {}
    for changes in all_changes:
        for section, keys in changes.items():
            total.setdefault(section, {}).update(keys)
    return total
