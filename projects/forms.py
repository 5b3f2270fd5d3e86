"""Forms for projects and variants."""

from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from calcnote.rules import PRESETS
from projects.language import active_locale
from projects.models import Project, Variant
from projects.study.blueprints import TEMPLATES

CURRENCY_CODE = RegexValidator(
    r"^[A-Za-z]{3}\Z", _("Give a three-letter code, such as DZD, MAD, EUR or CHF.")
)


def _presets() -> list[tuple[str, str]]:
    return [(key, active_locale().text(title)) for key, title in PRESETS.items()]


def _templates() -> list[tuple[str, Any]]:
    say = active_locale().text
    offers = [(key, say(item.title), say(item.summary)) for key, item in TEMPLATES.items()]
    empty = ("", _("An empty study"), _("Start from a network, or add the sheets one by one."))
    return [
        (key, format_html('<strong>{}</strong><span class="help">{}</span>', *words))
        for key, *words in [empty, *offers]
    ]


class ProjectForm(forms.ModelForm):
    preset = forms.ChoiceField(
        label=_("Design rules"),
        choices=_presets,
        help_text=_("Velocities, pressures, reserves and taxes to start from. All can be changed."),
    )
    currency = forms.CharField(
        label=_("Currency"),
        required=False,
        max_length=3,
        validators=[CURRENCY_CODE],
        help_text=_("A three-letter code. Left blank, it is that of the country above."),
    )

    class Meta:
        model = Project
        fields = ["name", "client", "place", "preset", "currency", "description"]
        widgets = {"description": forms.Textarea(attrs={"rows": 2})}

    def clean_currency(self) -> str:
        return self.cleaned_data["currency"].upper()


class NewProjectForm(ProjectForm):
    template = forms.ChoiceField(
        label=_("Start from"),
        choices=_templates,
        required=False,
        initial="",
        widget=forms.RadioSelect,
    )
    field_order = ["name", "client", "place", "template"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].widget.attrs["autofocus"] = True


class ProjectSettingsForm(ProjectForm):
    version = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)


class VariantForm(forms.ModelForm):
    class Meta:
        model = Variant
        fields = ["name", "description"]
        widgets = {"description": forms.Textarea(attrs={"rows": 3})}


class NewVariantForm(VariantForm):
    copy_of = forms.ModelChoiceField(
        label=_("Start from"),
        queryset=Variant.objects.none(),
        required=False,
        empty_label=_("An empty study"),
    )

    def __init__(self, project: Project, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["copy_of"].queryset = project.variants.all()  # type: ignore[attr-defined]
        self.fields["name"].widget.attrs["autofocus"] = True


class VariantSettingsForm(VariantForm):
    version = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)
