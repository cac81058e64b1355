"""The words of a survey sheet in other languages, and their many spellings in English."""

import re
import unicodedata

# Each pattern is of whole words, in lower case and without accents. A longer phrase stands before its parts.
_WORDS = {
    "no signal": "kein(?:e|en)? (?:signal|empfang)|sin (?:senal|cobertura)|sem sinal|pas de signal|"
    "aucun signal|nessun segnale|geen signaal|ingen signal|brak(?: sygnału)?|bez signalu|sinyal yok|"
    "нет(?: сигнала| связи)?",
    "path loss": "pfadverlust|(?:strecken)?dampfung|affaiblissement|atenuacion|atenuacao|tłumienie|"
    "затухание|потери",
    "distance": "entfernung|abstand|distanz|distancia|distanza|afstand|avstand|odległosc|vzdalenost|"
    "mesafe|etaisyys|расстояние|дистанция|дальность|відстань",
    "length": "weg|strecke|metrage|progresiva",
    "crosscut": r"cross[- ]?cuts?|x[- ]?cuts?|x[-/]?cs?|breaks?|brk|cut[- ]?throughs?|c/t|querschlage?|"
    r"recoupes?|cruceros?|przecink\w+|сбо[ий]к\w+",
    "signal": r"(?:empfangs|signal)?pegel|signalstarke|senal|sinal|segnale|signaal|sygnał\w*|sinyal|"
    r"сигнал\w*",
    "level": "niveau|nivel|livello|niva|poziom|uroven|уровень|рівень",
    "noise": r"rausch\w+|bruit|ruido|rumore|szum\w*|шум\w*",
    "tx": r"sende(?:r|leistung|antenne)|emetteur|transmisor|nadajnik\w*|передатчик\w*",
    "rx": r"empfanger|empfangsantenne|recepteur|receptor|odbiornik\w*|приемник\w*",
    "measured": r"gemessen|messwert|mesuree?|medid[oa]|misurat[oa]|zmierzon\w+|измер\w+",
    "model": r"modell?[eo]?|berechnet|prognose|calcul(?:e|ad[oa])|simul\w+|previst[oa]|модель|расчет\w*",
    "max": r"maxim\w+|maks\w*|макс\w*",
    "min": r"minim\w+|мин(?:имум)?",
    "avg": r"average|mittel(?:wert)?|moy(?:enne?)?|promedio|medi[ao]|sredni\w*|средн\w+",
    "frequency": r"freqs?|(?:mess|mitten|sende|trager)?frequenz|frequence|frecuencia|frequencia|frequenza|"
    "frequentie|frekvens|frekvence|frekans|taajuus|czestotliwosc|частот[аеы]",
    "band": "frequenzband|bande|banda|pasmo|диапазон",
    "bandwidth": "bandbreite|ancho de banda|largeur de bande|полоса",
    "channel": "kanal|kanał|canal|chan|канал",
    "polarization": r"polari[sz]\w+|polarity|polaryzacja|поляризаци\w+",
    "antenna": r"antennas|antennen?|antenas?|антенн\w+",
    "horizontal": r"horizontal\w+|horiz|waagerecht|orizzontale|pozioma|горизонтальн\w+",
    "vertical": r"vertical\w+|vert|vertikal\w*|senkrecht|pionowa|вертикальн\w+",
    "dbuv": "дбмкв",
    "dbm": "дбм|дбмвт",
    "db": "дб",
    "uv": "мкв",
    "ghz": "ггц",
    "mhz": "мгц",
    "khz": "кгц",
    "hz": "гц",
    "km": "км",
    "m": "м|metros|metri|метр(?:ы|ов)?",
    "ft": "pies|pieds|fuß|фут(?:ы|ов)?",
}
_UNSPACED = {
    "无信号": "no signal",
    "距离": "distance",
    "距離": "distance",
    "信号": "signal",
    "电平": "level",
    "频率": "frequency",
    "周波数": "frequency",
    "频段": "band",
    "极化": "polarization",
    "水平": "horizontal",
    "垂直": "vertical",
    "米": "m",
}
_ENGLISH = list(_WORDS)
_ANY = re.compile(rf"(?<![^\W\d_])(?:{'|'.join(f'({each})' for each in _WORDS.values())})(?![^\W\d_])")
_ANY_UNSPACED = re.compile("|".join(_UNSPACED))


def english(text: str) -> str:
    """Lower-case text without its accents, and with each word that is known in one English spelling."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
        text = " ".join(_ANY_UNSPACED.sub(lambda word: f" {_UNSPACED[word[0]]} ", text).split())
    return _ANY.sub(lambda word: _ENGLISH[(word.lastindex or 1) - 1], text)


def known_words(text: str) -> int:
    """How many of the text's words are known, and are spelt with more than the English alphabet."""
    foreign = [each for each in set(re.findall(r"[^\W\d_]+", text.lower())) if not each.isascii()]
    return sum(
        each in ("dbµv", "µv", "dbμv", "μv") or not set(english(each).split()).isdisjoint(_ENGLISH)
        for each in foreign
    )
