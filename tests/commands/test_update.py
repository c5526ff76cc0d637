"""gate-xl import --update: news of some flights."""

import random
from datetime import timedelta

import openpyxl
import pytest

from gate_xl import import_schedule

from ..support.books import save, table, text_on
from ..support.days import Airport, at, movements
from ..workbook.file.checks import assert_sound

DAY = movements("ZQ1 A 08:00", "ZQ2 D 09:00", "YX3 A 10:00", "YX4 D 10:30", "ZQ5 A 22:30", "ZQ6 D 23:30")


@pytest.fixture
def airport(tmp_path):
    made = Airport(tmp_path, DAY)
    made.gates = made.plan().gates
    return made


@pytest.mark.parametrize(
    "news",
    [
        "Flight,ETA\nZQ 001,08:10",
        "Flight;Arrival\nZQ1;0810",
        "Flight,Estimated\nZQ1,8:10 am",
        "Flight,STA,ETA,ATA\nZQ1,08:00,08:30,08:10",
        "Morning news\nAirline,Flight number,A/D,Scheduled,Estimated,Updated\n"
        "ZQ,1,A,01/06/2026 08:00,01/06/2026 08:10,07:00",
        "Date,Flight,Delay (min)\n2026-06-01,ZQ1,10",
        "Flight,Status\nZQ1,Landed 08:10",
        "Flight,From,To,ETD,ETA\nZQ1,AAA,HUB,06:50,08:10\nYX4,HUB,BBB,10:30,12:00\nZQ2,HUB,CCC,09:00,11:00",
        "Flight,Departure flight,ETA,ETD\nZQ1,ZQ2,08:10,TBA",
    ],
)
def test_news_in_any_usual_form_gives_the_best_time_and_keeps_the_scheduled_one(airport, news):
    ran = airport.update(news)
    assert (ran.code, airport.times("ZQ1"), airport.times("YX3")) == (0, ("08:10", "09:00"), ("10:00", "10:30"))
    assert (airport.rows()["ZQ1"]["Arrival as scheduled"], len(airport.rows())) == (at("08:00"), 3)
    assert (airport.plan("replan").gates, assert_sound(airport.book)) == (airport.gates, None)


def test_rows_of_the_schedule_itself_are_no_news(tmp_path):
    day = "Flight,A/D,Scheduled,Aircraft,Gate,EU Status\nZQ1,A,2026-06-01 08:00,321,,EU\n"
    departure = "ZQ2,D,2026-06-01 09:00,320,,EU"
    ran = Airport(tmp_path, day + departure).update(day.partition("\n")[0] + "\n" + departure)
    assert ("Updated: 0 turns" in ran.out, "“Gate”" in ran.out, "EU Status" in ran.out) == (True, False, False)


def test_times_in_utc_become_local_and_an_unknown_header_can_be_named(airport):
    airport.update("Vol,Quand\nZQ1,06:10", "--column", "Flights.ETA=Quand", "--utc", "--timezone", "Europe/Paris")
    assert airport.times("ZQ1") == ("08:10", "09:00")


def test_an_actual_time_goes_before_a_later_estimate_and_that_before_a_scheduled_one(airport):
    airport.update("Flight,ATA\nZQ1,08:05")
    airport.update("Flight,ETA\nZQ1,08:15\nYX3,09:50")
    airport.update("Flight,STA\nZQ1,08:00\nYX3,10:00")
    assert (airport.times("ZQ1")[0], airport.times("YX3")[0]) == ("08:05", "09:50")


def test_a_late_arrival_pushes_its_departure_as_far_as_it_must_and_afresh_each_time(airport):
    airport.update("Flight,ETA\nZQ1,08:50\nYX3,10:20\nZQ5,00:15")
    assert [airport.times(name) for name in ("ZQ1", "YX3")] == [("08:50", "09:30"), ("10:20", "10:50")]
    assert airport.rows()["ZQ5"]["Departure"] == at("00:55", 2)
    assert "ZQ2 at 09:30, not 09:10" in airport.update("Flight,ETD\nZQ2,09:10").err
    airport.update("Flight,ETA\nZQ1,08:00")
    assert airport.times("ZQ1") == ("08:00", "09:10")


def test_a_turn_may_be_named_by_its_arrival_but_its_time_at_the_other_airport_is_not_ours(airport):
    airport.update("Flight,ETD\nZQ1,09:40")
    assert airport.times("ZQ1") == ("08:00", "09:40")
    assert "ZQ1" in airport.update("Flight,ETD\nZQ1,06:40").err
    assert table(airport.book, "Flights")[0]["Departure"] == at("09:40")
    assert ("other airport" in airport.update("Flight,ETA\nZQ2,11:00").err, len(table(airport.book, "Flights"))) == (
        True,
        3,
    )


def test_a_cancellation_takes_one_side_or_both_and_can_be_taken_back(airport):
    ran = airport.update("Flight,Status\nZQ1,Cancelled\nZQ2,CNX\nZQ6,cancelled\nQQ9,Cancelled")
    assert ("Cancelled: 3" in ran.out, "QQ9" in ran.err, "QQ9" in airport.rows()) == (True, True, False)
    assert airport.plan("replan").gates == airport.gates | {"ZQ1": None}
    airport.load(DAY.replace("10:30", "10:40"))
    assert airport.plan("replan").gates["ZQ1"] is None
    airport.update("Flight,Status\nZQ1,On time\nZQ2,On time")
    assert airport.plan("replan").gates["ZQ1"] is not None


def test_another_aircraft_moves_only_its_own_turn(airport):
    airport.type("YX3", Size="C")
    assert "Of another type: 1: YX3" in airport.update("Flight,Aircraft\nYX3,77W").out
    ran = airport.plan("replan")
    assert (ran.gates["YX3"], ran.json["changes"]) == ("C", 1)
    assert "the type is not known" in airport.update("Flight,Aircraft\nZQ1,QQQ7").err
    assert airport.rows()["ZQ1"]["Aircraft"] == "320"


def test_extra_flights_are_added_and_what_is_not_added_is_named(airport):
    news = """Flight,Direction,Scheduled,Aircraft,Destination
     EX1,A,2026-06-01 14:00,320,
     EX2,D,2026-06-01 15:00,320,AAA
     OD1,A,2026-06-01 16:00,QQQ7,
     CS2,D,2026-06-01 15:00,320,AAA
     ZQ1,A,2026-06-04 08:00,320,""".replace("     ", " ")
    ran = airport.update(news)
    rows = airport.rows()
    assert (list(rows)[3:], rows["EX1"]["Departure flight"], rows["OD1"]["Skip"]) == (["EX1", "OD1"], "EX2", "yes")
    assert [text in ran.err for text in ("code share of EX2", "for another day", "OD1 was added as Skip")] == [True] * 3
    airport.update(news)
    airport.load(DAY.replace("10:30", "10:40"))
    assert (list(airport.rows())[3:], airport.plan("replan").code) == (["EX1", "OD1"], 0)


def test_news_survives_a_plain_import_unless_the_file_has_changed_that_value(airport):
    airport.update("Flight,ETA,Aircraft\nZQ1,08:50,321\nYX3,10:20,")
    airport.load(DAY.replace("10:00", "09:45").replace("09:00", "09:10"))
    assert (airport.times("ZQ1"), airport.rows()["ZQ1"]["Aircraft"]) == (("08:50", "09:30"), "321")
    assert (airport.times("YX3"), airport.rows()["YX3"]["Arrival as scheduled"]) == (("09:45", "10:30"), None)


def test_news_that_only_repeats_itself_leaves_a_correction_standing(airport):
    airport.update("Flight,ETA\nZQ1,08:10")
    airport.type("ZQ1", Arrival=at("08:15"))
    airport.update("Flight,ETA\nZQ1,08:10")
    assert airport.times("ZQ1")[0] == "08:15"
    assert "Your entry replaced: 1: ZQ1" in airport.update("Flight,ETA\nZQ1,08:20").out
    assert (airport.times("ZQ1")[0], table(airport.book, "Replaced flights", 4)[0]["Arrival"]) == ("08:20", at("08:15"))


def test_in_a_week_news_without_a_date_is_for_the_day_of_now_or_is_named(tmp_path):
    airport = Airport(
        tmp_path, movements(*(f"ZQ{n} {row} {day}/0{7 + n}:00" for day in (1, 2, 3) for n, row in ((1, "A"), (2, "D"))))
    )
    assert "could be any of 3 flights" in airport.update("Flight,ETA\nZQ1,08:10").err
    airport.set(Now=at("07:00", 2))
    airport.update("Flight,ETA\nZQ1,08:10")
    airport.update("Flight,ETA\nZQ1,08:20", "--from", "2026-06-03")
    assert [row["Arrival"] for row in table(airport.book, "Flights")] == [at("08:00"), at("08:10", 2), at("08:20", 3)]


def test_a_typed_sheet_keeps_its_title_headers_and_looks(tmp_path):
    airport = Airport(tmp_path, DAY)
    save(airport.book, "Gate\n A\n B", "My day |\n Flt no | STA | STD | Mine\n ZQ1 | 22:00 | 23:00 | x")
    (book := openpyxl.load_workbook(airport.book))["Flights"]["A3"].font = openpyxl.styles.Font(bold=True)
    book.save(airport.book)
    airport.update("Flight,ETA\nZQ1,23:50")
    sheet = openpyxl.load_workbook(airport.book)["Flights"]
    assert [cell.value for cell in sheet[3]][:4] == ["ZQ1", timedelta(minutes=1430), "00:30+1", "x"]
    assert (sheet["A1"].value, sheet["B2"].value, sheet["A3"].font.b) == ("My day", "STA", True)
    assert airport.plan("replan").code == 0


@pytest.mark.parametrize(
    ("news", "options", "why"),
    [
        ("Flight,ETA\nZQ1,08:10\nYX3,27:99", (), "day.csv, B3"),
        ("Gate,Size\nA,C", (), "recognised as Flight"),
        ("Flight,Gate\nZQ1,A", (), "a time, a status or an aircraft"),
        ("Flight,ETA\nZQ1,08:10", ("--fresh",), "cannot go with"),
        ("Flight,ETA\nZQ1,08:10", ("--busiest-day",), "Leave that option out"),
    ],
)
def test_an_update_that_is_refused_leaves_the_workbook_as_it_was(airport, news, options, why):
    before = airport.book.read_bytes()
    ran = airport.update(news, *options)
    assert (ran.code, why in ran.err, airport.book.read_bytes()) == (2, True, before)


def test_it_is_refused_rather_than_leave_a_workbook_that_cannot_be_replanned(airport):
    airport.type("YX3", Fixed_gate="nowhere")
    assert "Nothing was updated" in airport.update("Flight,ETA\nZQ1,08:10").err


def random_news(pick, turns, now):
    """Of flights that are still to come, for times that are still to come."""
    lines = ["Flight,Direction,Estimated,Aircraft,Status"]
    for number, times in pick.sample(sorted(turns.items()), 4):
        side = pick.randrange(2)
        if times[side] > now + timedelta(minutes=30):
            estimate = f"{times[side] + timedelta(minutes=pick.randrange(-20, 90, 5)):%H:%M}"
            news = pick.choice([f"{estimate},,"] * 3 + [",,Cancelled", ",321," if side == 0 else ",,Delayed"])
            lines.append(f"ZQ{number + side},{'AD'[side]},{news}")
    lines.append(f"EX{now.hour},{pick.choice('AD')},{now + timedelta(hours=2):%H:%M},320,")
    return "\n".join(lines)


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.thorough) for seed in (1, 2))])
def test_through_a_day_of_random_updates_nothing_typed_is_lost_and_nothing_that_has_happened_moves(tmp_path, seed):
    pick, turns = random.Random(seed), {}
    for number in range(10, 38, 2):
        arrival = at("06:00") + timedelta(minutes=pick.randrange(0, 720, 5))
        turns[number] = arrival, arrival + timedelta(minutes=pick.choice([45, 60, 120]))
    day = movements(
        *(
            f"ZQ{n + s} {'AD'[s]} {times[s]:%H:%M} 320 G-AA{chr(55 + n // 2 + 5)}A"
            for n, times in turns.items()
            for s in (0, 1)
        )
    )
    airport = Airport(
        tmp_path, day, gates="Gate,Size,Walk" + "".join(f"\nG{n},C,{n}00" for n in range(1, 10)), Buffer=10
    )
    airport.plan()
    typed, past = {}, {}
    for hour in range(7, 19, 3):
        flight = f"ZQ{pick.choice(list(turns))}"
        typed[flight] = {"Handler": f"crew {hour}", "Departing pax": hour}
        airport.type(flight, Handler=f"crew {hour}", Departing_pax=hour)
        airport.note(flight, "Flight", f"note {hour}")
        airport.set(Now=(now := at(f"{hour:02d}:00")))
        past |= {
            name: row["Gate"]
            for name, row in airport.rows("Results").items()
            if row["Gate"] and (row["Arrival"] or now) < now
        }
        assert airport.update(random_news(pick, turns, now)).code == 0
        if pick.random() < 0.5:
            assert airport.load(day + f"\nQQ{hour},A,2026-06-01 23:00,320,,1").code == 0
        ran = airport.plan("replan")
        assert (ran.code in (0, 3), {name: ran.gates[name] for name in past}) == (True, past)
        rows = airport.rows()
        assert {name: {column: rows[name][column] for column in cells} for name, cells in typed.items()} == typed
        assert all(airport.note_on(name, "Flight") == f"note {cells['Departing pax']}" for name, cells in typed.items())
    assert past
    assert "Replaced flights" not in openpyxl.load_workbook(airport.book).sheetnames, text_on(
        airport.book, "Replaced flights"
    )


def test_a_departure_whose_arrival_is_cancelled_holds_a_gate_only_from_then(airport):
    airport.update("Flight,Status\nZQ5,Cancelled")
    ran = airport.plan("replan")
    assert (ran.json["changes"], "no arrival" in ran.err) == (0, False)
    assert airport.rows("Results")["ZQ6"]["gate-xl · held from"] == at("22:30")


def test_only_a_turn_that_no_import_made_one_sided_is_warned_of(tmp_path):
    airport = Airport(tmp_path, movements("YX9 D 06:00", "ZQ1 A 08:00", "ZQ2 D 09:00"))
    assert airport.plan().json["problems"] == []
    assert "1 turn with no arrival" in text_on(airport.book, "Summary")
    airport.type("ZQ1", Departure=None, Departure_flight=None)
    assert "1 turn with no departure" in airport.plan().err


@pytest.mark.parametrize(
    ("news", "times"),
    [
        ("Status\nZQ5,Landed 10:35 PM", ("22:35", "23:30")),
        ("Status\nZQ5,Landed 2225", ("22:25", "23:30")),
        ("Status\nZQ5,Departed 21:10", ("22:30", "23:30")),
        ("Status\nZQ5,Departed 23:35", ("22:30", "23:35")),
        ("Status\nZQ5,Delayed 120 min", ("22:30", "23:30")),
        ("Delay (min)\nZQ5,0:15", ("22:45", "23:30")),
        ("Delay\nZQ5,12.4", ("22:42", "23:30")),
        ("Delayed to\nZQ5,22:40", ("22:40", "23:30")),
    ],
)
def test_a_time_in_a_status_or_a_delay_is_read_as_it_is_meant(tmp_path, news, times):
    airport = Airport(tmp_path, DAY)
    assert (airport.update(f"Flight,{news}").code, airport.times("ZQ5")) == (0, times)


def test_tonights_news_is_not_for_tomorrows_flight(tmp_path):
    airport = Airport(tmp_path, DAY, Now=at("22:00") - timedelta(days=1))
    assert "another day than Now" in airport.update("Flight,ETA\nZQ5,22:50\nZQ1,08:10").err
    assert (airport.times("ZQ5")[0], airport.times("ZQ1")[0]) == ("22:30", "08:10")


def test_a_departure_may_leave_before_its_cancelled_arrival_was_due(airport):
    airport.update("Flight,Status\nZQ1,Cancelled")
    assert airport.update("Flight,ETD\nZQ2,07:50").code == 0
    assert (airport.plan("replan").code, airport.rows("Results")["ZQ2"]["Departure"]) == (0, at("07:50"))


def test_news_reaches_the_flight_in_every_scenario(tmp_path):
    airport = Airport(tmp_path, DAY)
    airport.type("ZQ1", Not_in_scenario="Large")
    airport.type(
        "twin", Arrival=at("08:00"), Departure=at("09:00"), Aircraft="333", Only_in_scenario="Large", Flight="ZQ1"
    )
    airport.update("Flight,ETA\nZQ1,08:10")
    assert [row["Arrival"] for row in table(airport.book, "Flights") if row["Flight"] == "ZQ1"] == [at("08:10")] * 2


def test_a_flight_is_on_one_row_after_an_import_whoever_joined_it(tmp_path):
    def departures():
        return [row["Departure flight"] for row in table(airport.book, "Flights") if row["Departure flight"]]

    day = ["ZQ1 A 08:00 320 G-AAAA", "ZQ2 D 09:00 320 G-BBBB", "ZQ3 A 10:00 320 G-DDDD", "ZQ4 D 11:00 320 G-DDDD"]
    extra = ["ZQ11 A 12:00 320 G-CCCC", "ZQ12 D 13:00 320 G-CCCC"]
    airport = Airport(tmp_path, movements(*day))
    airport.delete("ZQ2")
    airport.type("ZQ1", Departure_flight="ZQ2", Departure=at("09:00"))
    for flight in extra:
        airport.update(movements(flight))
    for _ in range(2):
        airport.load(movements(*day, *extra))
        assert departures() == ["ZQ2", "ZQ4", "ZQ12"]


def test_from_python(airport, tmp_path):
    (news := tmp_path / "news.csv").write_text("Flight,ETA\nZQ1,06:10")
    done = import_schedule(airport.book, news, output=airport.book, update=True, utc=True, timezone="Europe/Paris")
    assert (done.changes[["flight", "kind"]].to_numpy().tolist(), done.output) == ([["ZQ1", "Retimed"]], airport.book)
    assert airport.times("ZQ1") == ("08:10", "09:00")
    import_schedule(airport.book, airport._file(DAY), output=airport.book, fresh=True)
    assert airport.times("ZQ1") == ("08:00", "09:00")
