"""Our categories of errors as LanguageTool's rules, and a client's choice among them."""

from collections.abc import Mapping
from typing import Any

from learnerfix_nn.errors import InputError
from learnerfix_nn.feedback.categories import CATEGORIES
from learnerfix_nn.text.edits import Edit

# LanguageTool's category and issue type, by which add-ons choose a colour.
_GRAMMAR = ("GRAMMAR", "Grammar", "grammar")
_GROUPS = {
    "SPELL": ("TYPOS", "Spelling", "misspelling"),
    "PUNCT": ("PUNCTUATION", "Punctuation", "typographical"),
    "ORTH": ("CASING", "Capitals and spaces", "typographical"),
    "PROOFREAD": ("STYLE", "Past corrections", "style"),
}
_SPELLING_RULE = "MORFOLOGIK_RULE_EN_US"  # Add-ons offer "add to dictionary" only for this.


def rule_of(edit: Edit) -> dict[str, Any]:
    """Describe an edit's category as one of LanguageTool's rules."""
    name = edit.category or edit.kind.upper()
    group, group_name, issue_type = _GROUPS.get(name, _GRAMMAR)
    return {
        "id": _SPELLING_RULE if name == "SPELL" else name.replace(":", "_"),
        "description": CATEGORIES.get(name, group_name),
        "issueType": issue_type,
        "category": {"id": group, "name": group_name},
    }


class RuleFilter:
    def __init__(self, parameters: Mapping[str, str]) -> None:
        def ids(name: str) -> set[str]:
            given = {part.strip() for part in parameters.get(name, "").split(",")} - {""}
            return {_SPELLING_RULE if one == "SPELL" or one.startswith("MORFOLOGIK_RULE_EN") else one for one in given}

        self._enabled_rules, self._enabled_categories = ids("enabledRules"), ids("enabledCategories")
        self._disabled_rules, self._disabled_categories = ids("disabledRules"), ids("disabledCategories")
        self._enabled_only = parameters.get("enabledOnly") in ("true", "yes")
        if self._enabled_only and (self._disabled_rules or self._disabled_categories):
            raise InputError("'enabledOnly' cannot be given with 'disabledRules' or 'disabledCategories'")
        if self._enabled_only and not (self._enabled_rules or self._enabled_categories):
            raise InputError("'enabledOnly' needs 'enabledRules' or 'enabledCategories'")

    def keeps(self, edit: Edit) -> bool:
        """Whether the client's choice of rules and categories lets an edit through."""
        rule = rule_of(edit)
        name, category = rule["id"], rule["category"]["id"]
        if self._enabled_only:
            return name in self._enabled_rules or category in self._enabled_categories
        if name in self._disabled_rules:
            return False
        return name in self._enabled_rules or category not in self._disabled_categories
