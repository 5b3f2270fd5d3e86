"""Filters, available in every template, that print a calculation's texts and numbers."""

from django import template

from calcnote import Label, Problem, Quantity
from projects.language import active_locale

register = template.Library()


@register.filter
def say(value: Label | Quantity | Problem | float | None, currency: str = "") -> str:
    locale = active_locale(currency)
    return value.describe(locale) if isinstance(value, Problem) else locale.value(value)


@register.filter
def unit(name: str, currency: str = "") -> str:
    return active_locale(currency).unit(name)


@register.filter
def signed_percent(percent: float | None) -> str:
    if percent is None:
        return ""
    return ("+" if percent > 0 else "") + active_locale().quantity(percent, "%", 1)


@register.filter
def signed(gap: Quantity | None, currency: str = "") -> str:
    if gap is None or gap.value is None:
        return ""
    return ("+" if gap.value > 0 else "") + active_locale(currency).value(gap)
