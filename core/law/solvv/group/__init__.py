"""Groups, SolvV § 3."""

from core.law.solvv.group.elimination import exemption, findings, names_a_member, outside_the_group

__all__ = ["exemption", "findings", "names_a_member", "outside_the_group"]
