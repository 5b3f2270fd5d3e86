"""Labels that several stages print."""

from calcnote import Text

FLOW = Text("Flow", "Débit")
BOD = Text("BOD₅", "DBO₅")
COD = Text("COD", "DCO")
SOLIDS = Text("Suspended solids", "MES")
NITROGEN = Text("Total nitrogen", "Azote global")
KJELDAHL = Text("Kjeldahl nitrogen", "Azote Kjeldahl")
PHOSPHORUS = Text("Phosphorus", "Phosphore")

UNITS = Text("Number of units", "Nombre d'ouvrages")
DIAMETER = Text("Diameter adopted", "Diamètre retenu")
WIDTH = Text("Width adopted", "Largeur retenue")
LENGTH = Text("Length adopted", "Longueur retenue")
DEPTH = Text("Water depth", "Hauteur d'eau")
AREA_NEEDED = Text("Area needed", "Surface nécessaire")
VOLUME_NEEDED = Text("Volume needed", "Volume nécessaire")
AREA_BUILT = Text("Area built", "Surface construite")
VOLUME_BUILT = Text("Volume built", "Volume construit")
RETENTION = Text("Retention time", "Temps de séjour")
HEAD_LOSS = Text("Head loss", "Perte de charge")
CAPTURE = Text("Solids capture", "Taux de capture")
SOLIDS_LOAD = Text("Solids loading", "Charge en matières sèches")
VOLATILE_REMOVAL = Text("Volatile solids destroyed", "Réduction des MVS")
EFFLUENT_BOD = Text("BOD₅ of the effluent", "DBO₅ en sortie")
OXYGEN = Text("Oxygen demand", "Besoins en oxygène")
PEAK_OXYGEN = Text("Peak oxygen demand", "Besoins en oxygène en pointe")
CLEAN_WATER_OXYGEN = Text("Oxygen to supply, in clean water", "Apport d'oxygène en eau claire")
PRODUCTION = Text("Sludge produced", "Production de boues")
EXCESS = Text("Excess sludge", "Boues en excès")
SLUDGE_AGE = Text("Sludge age", "Âge des boues")
MIXED_LIQUOR = Text("Mixed liquor solids", "MES dans le bassin")
RETURN_SOLIDS = Text("Solids of the return sludge", "MES des boues recirculées")
RECYCLE = Text("Recycle ratio", "Taux de recirculation")
MASS_LOAD = Text("Mass loading", "Charge massique")
LAND = Text("Land needed", "Emprise du terrain")
ELECTRICITY = Text("Electricity bought", "Électricité achetée")
SLUDGE_OUT = Text("Sludge to dispose of, dry", "Boues à évacuer, en matières sèches")
EVAPORATION = Text("Evaporation", "Évaporation")
RAW_WATER = Text("Raw water", "Eau brute")
TREATED_WATER = Text("Treated water", "Eau épurée")
LIQUORS = Text("Return liquors", "Retours en tête")
PRIMARY_SLUDGE = Text("Primary sludge", "Boues primaires")

ENLARGE = Text(
    "Enlarge the units or add one; a dimension left blank is sized by itself.",
    "Agrandir les ouvrages ou en ajouter un ; une dimension laissée vide est calculée.",
)
USUAL = Text("Usual practice, to be confirmed", "Pratique courante, à confirmer")
A131 = "ATV-DVWK-A 131 (2000)"


def of(subject: Text, what: Text) -> Text:
    """`Clarifiers: water depth`. An acronym keeps its capital."""
    en, fr = (s[0].lower() + s[1:] if s[1].islower() else s for s in (what.en, what.fr))
    return Text(f"{subject.en}: {en}", f"{subject.fr} : {fr}")


def one_out(what: Text) -> Text:
    return Text(f"{what.en}, one unit out of service", f"{what.fr}, un ouvrage à l'arrêt")


def three_digits(value: float) -> float:
    """For a column whose rows are of different units."""
    return float(f"{value:.3g}")
