"""What a layer's name hints at, in the languages that mines are drawn in."""

import re


def _words(anywhere: str, whole: str = "") -> re.Pattern[str]:
    """Short words count only where they stand alone."""
    return re.compile(anywhere + (rf"|(?<![^\W\d_])({whole})(?![^\W\d_])" if whole else ""), re.I)


PILLARS = _words("pill?ar|pilier|pfeiler|filar|целик|煤柱|矿柱", "ribs?|riblines?|plrs?")
PERIMETER = _words("perim|outline|workings|drift|(?<!long)wall", "ribs?|riblines?")
ROADWAYS = _words(
    "roadway|drift|drive|tunnel|heading|workings|develop|galer|strecke|chodnik|wyrobisk|выработ|штрек|巷|坑道|갱도",
    "ribs?|riblines?|walls?|entry|entries|mains?|gates?",
)
CENTRELINES = _words(
    "cent(er|re)[-_ ]?l|achse|中线|中心线|осев", "c[-_/]?l|axis|axes|ejes?|eixos?|ось|оси|osie?"
)
NOT_MINED = _words(
    "proj|propos|future|planned|label|te?xt|numb|anno|dim(s|en|$)|grid|border|frame|title|legend|sheet|contour"
    "|topo|propert|lease|permit|building|surface|defpoints|river|stream|creek|highway|railway|fault|isopach"
    "|rahmen|gitter|legende|leyenda|curvas?[-_ ]de|рамк|сетк|горизонтал|изогипс|проект"
    "|等高|图框|图例|图签|网格|经纬|坐标|地面|地表|地形|公路|道路|铁路|河|村|建筑|断层|井田|边界|设计|规划|计划"
)
PLANNED = _words("proj|propos|future|planned|legend|legende|leyenda|проект|图例|设计|规划|计划")
LABELS = _words("label|name|x[-_ ]?cut|cross[-_ ]?cut|entry|entries|heading|nombre|назван|名称|巷名", "xcs?")

FEATURES = {
    "gob_layers": _words(
        "goaf|caved|sealed|abandon|worked[-_ ]?out|pillared|alter[-_ ]?mann|zroby|hundid|foudroy|выработанн"
        "|采空|封闭区|垮落",
        "gobs?",
    ),
    "door_layers": _words("door|puerta|wettert[uü]e?r|двер|风门|風門|śluz", "portes?|portas?|t[uü]e?ren?"),
    "stopping_layers": _words(
        "stopping|brattice|curtain|bulkhead|vent.{0,8}(wall|control)|tabique|tapado|tapume|cloison|wetterw[aä]nd"
        "|перемыч|风墙|挡风|风障|风帘",
        "stops?|stpgs?|tam[ay]",
    ),
    "seal_layers": _words("密闭|密閉|sello|barrage", "seals?|d[aä]mme?"),
    "escapeway_layers": _words(
        "escape|egress|evacua|life[-_ ]?line|fluchtweg|ucieczk|запасн|эвакуац|避灾|逃生", "esc|fuga"
    ),
    "belt_layers": _words(
        "belt(?![-_ ]?(road|entry))|conveyor|convoyeur|correa|correia|cinta|f[oö]e?rderband|bandanlage"
        "|przenośnik|конвейер|(皮带|胶带|输送)(?!.*巷)"
    ),
    "refuge_layers": _words("refug|rescue|shelter|safe[-_ ]?haven|fluchtkammer|убежищ|避难|避险|救生"),
}
"""By the field of `Choices`. The first that matches holds: a "stopping door" is a door."""

PRIMARY = "Primary escapeway"
ESCAPEWAYS = {
    PRIMARY: _words("primary"),
    "Alternate escapeway": _words("alternat"),
    "Secondary escapeway": _words("secondary"),
}

MATERIALS = {
    "curtain": _words("curtain|brattice|cortina|风障|风帘"),
    "block": _words("block|cinder|masonry|brick|bloque|砖"),
    "concrete": _words("concrete|beton|hormig|бетон|混凝土"),
    "steel": _words("steel|metal|stahl|acero|метал|钢"),
    "timber": _words("timber|wood|holz|madera|дерев|木"),
}


def feature_of(layer: str) -> str | None:
    """The role that a name suggests, other than ground."""
    return next((role for role, words in FEATURES.items() if words.search(layer)), None)


def escapeway_of(layer: str) -> str | None:
    """Which escapeway a layer holds, if its name says so of just one."""
    found = [name for name, words in ESCAPEWAYS.items() if words.search(layer)]
    return found[0] if len(found) == 1 else None


def may_be_ground(layer: str) -> bool:
    named = PILLARS.search(layer) or ROADWAYS.search(layer)
    return not NOT_MINED.search(layer) and bool(named or not feature_of(layer))
