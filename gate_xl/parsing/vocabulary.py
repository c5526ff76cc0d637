"""What the words of a header mean, however they are run together: 'Actyp' is aircraft and type."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

# A meaning, and the words for it. English first, then what other airports' systems write.
_WORDS = {
    "arrival": "arrival arrivals arriving arrive arrives arr arv inbound inb incoming ankunft arrivee llegada "
    "llegadas chegada arrivo aankomst chegadas arrivi aankomsten arrivees ankunfte ankomst ankomster saapuva saapuvat "
    "прилет прилета прибытие прибытия 到达 落地 降落 进港 到港 arribo przylot przyloty prilet prilety erkezes sosire "
    "gelis gelen varis kedatangan αφιξη αφιξεις 到着 抵達 도착 وصول القادمة נחיתה נחיתות",
    "departure": "departure departures departing depart departs dep dept dpt outbound outb outgoing abflug salida "
    "salidas partida partenza vertrek partidas partenze vertrekken abfluge avgang avgangar avganger afgang afgange "
    "lahteva lahtevat вылет вылета отправление отправления 出发 起飞 出港 离港 saida odlot odloty wylot odlet odlety "
    "indulas plecare gidis giden kalkis keberangkatan αναχωρηση αναχωρησεις 出発 出發 출발 مغادرة المغادرة המראה "
    "המראות",
    "in": "in on ein an",
    "out": "out off aus ab uit",
    "time": "time times tm datetime timestamp dt when block blocks chocks clock zeit uhrzeit heure horaire hora "
    "horario ora orario tijd tid aika время 时间 时刻 godzina czas cas saat saati waktu jam ωρα 時刻 時間 시간 시각",
    "date": "date dof datum fecha data dato paiva дата 日期 tarih tanggal ημερομηνια 日付 날짜 일자",
    "scheduled": "scheduled schedule sched sch skd sked planned plan crs geplant prevu prevue programada план 计划 "
    "programado programme programmata programmato gepland planmassig soll planlanan planowany 定刻 予定 예정 계획 "
    "planovany planerad planlagt tidtabell aikataulun menetrend расписание расписанию",
    "estimated": "estimated estimate est expected exp forecast target 预计 estimada estimado estime estimee stimato "
    "erwartet verwacht tahmini beraknad arvioitu",
    "actual": "actual act real wheels landing takeoff 实际 ist reel reelle effettivo tatsachlich werkelijk факт "
    "arrived departed landed faktisk toteutunut skutecny rzeczywisty gerceklesen фактически",
    "utc": "utc gmt zulu z",
    "local": "local lt loc lcl",
    "flight": "flight flights fl fn flt flgt fltno callsign designator ident flug vol vuelo voo volo vlucht flyg "
    "flygnummer rutenummer flynummer lento рейс рейса 航班 rejs lot ucus sefer penerbangan πτηση 便名 편명",
    "number": "number numbers no nr num nbr nummer numero номер 号",
    "airline": "airline airlines carrier operator al cxr company fluggesellschaft compagnie aerolinea companhia "
    "авиакомпания 航空公司",
    "aircraft": "aircraft ac acft aircraf plane airplane flugzeug lfz avion aeronave vliegtuig самолет вс 飞机",
    "equipment": "equipment equip eqp eqpm eqpt eqt eq fleet subfleet model muster aeromobile flygplanstyp flytype "
    "konetyyppi 机型",
    "type": "type typ subtype tipo тип 型号 类型",
    "registration": "registration reg regn regno rego tail kennzeichen kennung immatriculation immat matricula борт "
    "机号",
    "pax": "pax passenger passengers psgr psgrs booked passagiere passagers pasajeros пассажиры 人数 旅客 乘客 乘客数",
    "seats": "seats seat capacity config configuration acv sitze sieges asientos 座位",
    "direction": "direction dir way ad nature movement mvt mvmt mov bound io kierunek yon richtung bewegung sens "
    "mouvement sentido movimiento movimento richting riktning retning suunta 进出港",
    "from": "from frm origin orig org previous prev von herkunft provenance origine origen origem provenienza "
    "herkomst откуда 始发 procedencia skad nereden asal 出发地 出発地 출발지",
    "to": "to destination dest dst des nach ziel destino destinazione bestemming куда 目的 dokad nereye tujuan 目的地 "
    "行先 도착지 목적지",
    "airport": "airport apt ap arpt station stn port city flughafen aeroport aeropuerto аэропорт 机场 機場 空港 공항 "
    "aerodromo",
    "route": "route routing leg citypair pair strecke ruta 航线",
    "link": "link linked links rotation rot turn turnaround turnround visit paired umlauf",
    "onward": "onward onwards next",
    "status": "status state remark remarks rmk comment comments note notes bemerkung bemerkungen statut observations "
    "estado observaciones stato tila статус 状态 备注 durum situacao uwagi 備考 상태 현황",
    "cancelled": "cancelled canceled cancellation cancel cnx cxl",
    "days": "days weekdays weekday week dow doop doo frequency freq pattern verkehrstage jours dias дни 班期 "
    "frequencia frecuencia frequence frequenza giorni dagen wochentage",
    "day": "day",
    "valid": "valid validity period season gultig gultigkeit valable validite valido validez",
    "start": "start starts begin first effective eff beginn debut desde inicio 开始",
    "end": "end ends until till thru through last discontinue discontinued disc expiry bis ende hasta 结束",
    "duration": "duration elapsed",
    "change": "change offset variation indicator plus overnight",
    "codeshare": "codeshare codeshares codeshared share shared duplicate dup",
    "operating": "operating operated operates master prime",
    "service": "service svc",
    "part": "part split phase segment",
    "sector": "sector schengen dom domestic int intl international 国际国内",
    "terminal": "terminal term терминал 航站楼 终端厅",
    "gate": "gate gates stand stands bay position parking pos стоянка 机位 停机位 登机口",
    "fixed": "fixed locked",
    "size": "size wingspan span category cat class",
    "remote": "remote",
    "contact": "contact bridge jetbridge airbridge jetway",
    "taxi": "taxi taxiing",
    "walk": "walk walking distance",
    # These say nothing about what a column is, or rule out every meaning above.
    "": "iata icao code codes id name of by the de du total count max maximum current op ops operation is at marker "
    "reporting unique",
    "other": "delay delays dwell ground minutes min gap buffer country weight fuel cargo bag bags transfer factor "
    "updated created modified reason runway belt handler crew catering cleaning fuelling fueling deicing lounge bus "
    "pushback baggage carousel checkin boarding wheelchair booking hotel upd",
}
# Abbreviations that stand for several meanings at once.
_SHORT = {
    **dict.fromkeys(("sta", "sibt"), ("arrival", "time", "scheduled")),
    **dict.fromkeys(("std", "sobt"), ("departure", "time", "scheduled")),
    **dict.fromkeys(("eta", "eibt"), ("arrival", "time", "estimated")),
    **dict.fromkeys(("etd", "eobt", "tobt"), ("departure", "time", "estimated")),
    **dict.fromkeys(("ata", "aibt", "aldt"), ("arrival", "time", "actual")),
    **dict.fromkeys(("atd", "aobt", "atot"), ("departure", "time", "actual")),
    **dict.fromkeys(("sto", "sdt"), ("time", "scheduled")),
    "adep": ("from",),
    "ades": ("to",),
}
_MEANINGS = {
    unicodedata.normalize("NFKD", word): (meaning,) for meaning, words in _WORDS.items() for word in words.split()
} | _SHORT
_LONGEST_HEADER = 80
_INFLECTED = ("arrival", "departure", "scheduled", "estimated", "actual")
_SHORTEST_STEM, _LONGEST_ENDING = 5, 3  # letters


class Meaning(NamedTuple):
    known: frozenset[str]
    unknown: int  # how many words mean nothing to us


@cache
def meaning_of(header: str) -> Meaning:
    meanings: set[str] = set()
    unknown = 0
    words = _split(header)
    for word in words:
        pieces = _pieces(word) or _stem(word)
        meanings.update(meaning for piece in pieces for meaning in _MEANINGS[piece])
        unknown += not pieces
    if "origin" in words and meanings & {"date", "day"}:  # a flight's own day, not the start of a period
        meanings.discard("from")
    if "valid" in meanings and "ab" in words:
        meanings = meanings - {"out"} | {"start"}
    # 'Pax in' and 'Off time' name a side; the 'on' of 'Bridge on departure' does not.
    if not meanings & {"arrival", "departure"}:
        meanings |= {side for word, side in (("in", "arrival"), ("out", "departure")) if word in meanings}
    return Meaning(frozenset(meanings - {"", "in", "out"}), unknown)


def _split(header: str) -> list[str]:
    text = re.sub(r"(?i)\b([a-z])/([a-z])\b", r"\1\2", header[:_LONGEST_HEADER])  # A/C, A/D
    text = re.sub(r"(?i)\b(?:[dmy]{2,4}[-/.]){2}[dmy]{2,4}\b|\bhh:?mm\b", "", text)  # a format, not a name
    text = re.sub(r"(?i)day[ _]?of[ _]?month", "day", text)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", text.casefold().replace("ı", "i")) if not unicodedata.combining(c)
    )
    return re.findall(r"[^\W\d_]+", plain)


@cache
def _pieces(word: str) -> list[str]:
    """The known words that make up this one, longest first; none if any of it is left over."""
    if word in _MEANINGS:
        return [word]
    shortest = 2 if word.isascii() else 1
    for cut in range(len(word) - shortest, shortest - 1, -1):
        if word[:cut] in _MEANINGS and (rest := _pieces(word[cut:])):
            return [word[:cut], *rest]
    return []


def _stem(word: str) -> list[str]:
    """The known word that this one is with an ending, as příletu is of přílet; none if there is none."""
    stems = (word[:-ending] for ending in range(1, _LONGEST_ENDING + 1) if len(word) - ending >= _SHORTEST_STEM)
    return [stem for stem in stems if _MEANINGS.get(stem, ("",))[0] in _INFLECTED][:1]
