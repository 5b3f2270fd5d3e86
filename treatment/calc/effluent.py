"""The treated water against its discharge limits."""

from typing import Any, Literal

from calcnote import Inputs, Text, from_rule
from calcnote.checks import judge
from calcnote.expression import Expr, minimum, symbol
from calcnote.rules import Rule
from calcnote.tables import number_column, text_column
from treatment.calc import rules, words
from treatment.calc.sections import PONDS, Section
from treatment.calc.streams import Stream
from treatment.calc.writer import Writer

TITLE = Text("Effluent and discharge limits", "Qualité du rejet")
_FORM = Section(Text("Discharge limits", "Normes de rejet"))
_COD_TO_BOD = 1.46  # of what is biodegradable: the ultimate BOD over the BOD₅
_FILTERED_SHARE = 0.3  # of a pond effluent's BOD₅; the rest is algae
_POND_SOLIDS_MG_L = 150  # the limit that goes with filtered samples
_NUTRIENT_REMEDY = Text(
    "Size by A 131 with nitrogen or phosphorus removal, and a target below the limit.",
    "Dimensionner selon l'A 131 avec traitement de l'azote ou du phosphore, et viser sous la norme.",
)
_REMEDIES = {
    "bod": Text(
        "Enlarge the aeration tanks or the facultative ponds.",
        "Agrandir les bassins d'aération ou les bassins facultatifs.",
    ),
    "cod": Text(
        "Lower the effluent's BOD₅ and solids; inert COD needs tertiary treatment.",
        "Réduire la DBO₅ et les MES du rejet ; la DCO dure demande un traitement tertiaire.",
    ),
    "tss": Text(
        "Aim for fewer solids in the effluent, or filter it.",
        "Viser moins de MES en sortie, ou filtrer le rejet.",
    ),
}


def _limit(rule: Rule) -> Any:
    help_ = Text("Zero means no limit.", "Zéro : pas de limite.")
    return from_rule(
        rule,
        group=_FORM.title,
        when={"standard": ["project"]},
        help=None if rule.general.value else help_,
    )


class EffluentInputs(Inputs):
    standard: Literal[
        "project",
        "algeria",
        "algeria-existing",
        "morocco",
        "eu",
        "eu-sensitive",
        "eu-sensitive-large",
    ] = _FORM.choice(
        Text("Limits", "Normes"),
        {"project": Text("The project's rules", "Règles du projet")}
        | {key: item.name for key, item in rules.STANDARDS.items()},
    )
    limit_bod_mg_l: float = _limit(rules.LIMITS["bod"])
    limit_cod_mg_l: float = _limit(rules.LIMITS["cod"])
    limit_tss_mg_l: float = _limit(rules.LIMITS["tss"])
    limit_kjeldahl_mg_l: float = _limit(rules.LIMITS["kjeldahl"])
    limit_nitrogen_mg_l: float = _limit(rules.LIMITS["nitrogen"])
    limit_phosphorus_mg_l: float = _limit(rules.LIMITS["phosphorus"])
    inert_cod_fraction: float = _FORM.number(
        Text("Dissolved inert share of COD", "Part dure soluble de la DCO"),
        "",
        "f_i",
        0.05,
        (0.03, 0.1),
        (0, 0.9),
    )
    filtered_samples: bool = Section(_FORM.title, PONDS).flag(
        Text("Filtered samples", "Échantillons filtrés"),
        False,
        help=Text(
            "The European rule for ponds: BOD₅ and COD without algae, solids up to 150 mg/l.",
            "Règle européenne du lagunage : DBO₅ et DCO hors algues, MES jusqu'à 150 mg/l.",
        ),
    )


def cod(w: Writer, inflow: Stream, bod: Expr, solids: Expr | None) -> Expr:
    """Inert matter, what is left to degrade, and a milligram for each one of `solids`."""
    strength = w.given("D_e", inflow.mg_l("cod"), "mg/l", Text("COD received", "DCO reçue"))
    formula = w.take("inert_cod_fraction") * strength + _COD_TO_BOD * bod
    label = Text("COD of the effluent", "DCO en sortie")
    return w.step(
        "D_f",
        minimum(formula + solids if solids else formula, strength),
        "mg/l",
        label,
        1,
        words.USUAL,
    )


def pond_sample(w: Writer, bod: Expr, solids: Expr) -> tuple[Expr, Expr | None]:
    """The BOD₅ as it is analysed, and the solids that count in the COD."""
    if not w.choice("filtered_samples"):
        return bod, solids
    return w.step(
        "L'_f", _FILTERED_SHARE * bod, "mg/l", Text("Filtered BOD₅", "DBO₅ filtrée"), 1, "Mara"
    ), None


def concentrations(stream: Stream, nitrate_mg_l: float = 0) -> dict[str, float]:
    found = {name: stream.mg_l(name) for name in ("bod", "cod", "nitrogen", "phosphorus")}
    return found | {
        "tss": stream.mg_l("solids"),
        "kjeldahl": max(found["nitrogen"] - nitrate_mg_l, 0),
    }


def limits(w: Writer) -> dict[str, float]:
    """Those that apply."""
    standard = w.choice("standard")
    if standard == "project":
        found = {key: w.setting(f"limit_{key}_mg_l") for key in rules.POLLUTANTS}
    else:
        found = dict(rules.STANDARDS[standard].limits)
        w.paragraph(rules.STANDARDS[standard].source)
    if w.setting("process") == "ponds" and w.setting("filtered_samples") and found.get("tss"):
        found["tss"] = max(found["tss"], _POND_SOLIDS_MG_L)
    return {key: limit for key, limit in found.items() if limit}


def write(w: Writer, raw: Stream, treated: Stream) -> bool:
    """Whether every limit is met."""
    w.heading(TITLE)
    allowed, keys = limits(w), list(rules.POLLUTANTS)
    before, after = concentrations(raw), concentrations(treated, w.found.get("nitrate_mg_l", 0))
    statuses = {key: judge(after[key], "<=", limit) for key, limit in allowed.items()}
    removal = [100 * (1 - after[k] * treated.flow / (before[k] * raw.flow)) for k in keys]
    w.table(
        TITLE,
        text_column(Text("Parameter", "Paramètre"), rules.POLLUTANTS.values()),
        number_column(words.RAW_WATER, [before[key] for key in keys], "mg/l", 1),
        number_column(
            words.TREATED_WATER,
            [after[key] for key in keys],
            "mg/l",
            1,
            flagged=[row for row, key in enumerate(keys) if statuses.get(key) == "fail"],
        ),
        number_column(Text("Limit", "Norme"), [allowed.get(key) for key in keys], "mg/l", 1),
        number_column(Text("Load removed", "Rendement"), removal, "%", 0),
        remark=Text(
            "Means of a dry-weather day. The effluent's solids are an assumption; its COD, nitrogen and phosphorus are estimates.",
            "Moyennes d'un jour de temps sec. Les MES du rejet sont une hypothèse ; sa DCO, son azote et son phosphore sont des estimations.",
        ),
        key="effluent",
    )
    for key, name in rules.POLLUTANTS.items():
        label = words.of(words.TREATED_WATER, name)
        value = w.keep(f"effluent.{key}_mg_l", symbol(key, after[key], "mg/l"), label)
        if key in allowed:
            w.check(
                f"effluent-{key}",
                label,
                value,
                "<=",
                allowed[key],
                _REMEDIES.get(key, _NUTRIENT_REMEDY),
            )
    return "fail" not in statuses.values()
