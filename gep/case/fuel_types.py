"""What a fuel's or technology's name stands for, in the words that plant lists use."""

import re
import unicodedata

# The first that matches wins, so "pumped hydro" comes before hydro and "biogas" before gas.
_PATTERNS = {
    "pumped storage": r"pump|bombeo|\b(ps|phs|psh)\b",
    "run of river": r"run of river|\bror\b|^river$",
    "hydro": r"hydro(?!gen)|hidr|hydraul|wasser|\b(water|wat)\b|reservoir",
    "battery": r"storage|\bstore|batter|bateria|speicher|\b(bess|mwh)\b",
    "offshore wind": r"offshore",
    "wind": r"wind|eoli|\bwnd\b|^onshore$",
    "solar": r"sola|photovolt|fotovolt|pv\b|\b(sun|csp)\b",
    "marine": r"wave|tidal|marine\b(?! diesel| gas)",
    "nuclear": r"nucl|uranium|\b(kern|atom|nuc\b|[pb]h?wr\b)",
    "geothermal": r"geot|\bgeo\b",
    "biomass": r"bio|wood|bagas|landfill|\bwds\b",
    "waste": r"waste|refuse|\bmsw\b",
    "lignite": r"lignit|brown coal|braunkohle|peat|\blig\b",
    "coal": r"coal|carbon|charbon|kohle|coke|\b(bit|sub)\b",
    "oil": r"(?<!b)oil|diesel|petrol|gasoline|fioul|kerosene|\b([hldr]fo|ol)\b",
    "combined cycle": r"ccgt|combined cycle|\b(ngcc|cc)\b",
    "gas": r"gas|gaz|methane|cogen|\b([lc]?ng|lpg|ocgt)\b",
}
FUEL_TYPES = tuple(_PATTERNS)


def fuel_type(name: str) -> str | None:
    """One of FUEL_TYPES, whatever the name's case, accents and punctuation."""
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name).casefold())
    words = " ".join(re.findall(r"[^\W_]+", letters))
    return next((each for each, pattern in _PATTERNS.items() if re.search(pattern, words)), None)
