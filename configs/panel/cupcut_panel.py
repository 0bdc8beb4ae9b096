# SPDX-License-Identifier: GPL-2.0-or-later
"""GladeVCP's handler for cupcut.ui. Give `-U name=NAME` for an instance other than cupcut.0."""
from typing import Any, List, Set, Union

from hal import get_value, set_p  # type: ignore  # mypy finds the folder hal/ instead
from gi.repository import Gdk, Gtk

from cupcut_drawings import BlankView, StripChart
from cupcut_feed import Status, StatusFeed
from cupcut_wear import WearView

STYLE = b"""
#banner { padding: 6px; border-radius: 4px; background-color: #e2e2e2; }
#banner label, #bar-text { color: #1a1a1a; }
#bar-text { padding-left: 6px; }
#headline { font-weight: bold; }
#banner.good { background-color: #cde8cd; }
#banner.warning { background-color: #ffe9a8; }
#banner.bad { background-color: #b71c1c; }
#banner.bad label { color: #ffffff; }
#stock-same { background-image: none; background-color: #1565c0; }
#stock-same label { color: #ffffff; text-shadow: none; }
#stock-same:disabled { background-color: #9e9e9e; }
#edge-new { padding: 0; }
#edge-new.asking { background-image: none; background-color: #ffb300; }
#enable:checked { background-image: none; background-color: #2e7d32; }
#enable:checked label { color: #ffffff; text-shadow: none; }
"""
TONES = {"fault": "bad", "off": "bad", "ready": "good", "cutting": "good", "limited": "good"}
BAR_COLOURS = {"load": "#f2b266", "feed": "#8fc1ec", "slip": "#a9d6a9"}
ALARM_COLOUR = "#f0a0a0"
ALARM_SHARE = 1.05  # of a bar's limit; the load rests right at it
ASKING_REPORTS = 16  # for which New edge waits for its second press


class Panel:
    def __init__(self, builder: Gtk.Builder, name: str) -> None:
        self.widget = builder.get_object
        self.name = name
        self.showing = False  # a button that is only made to match its pin must not set it
        self.pulsing: Set[str] = set()  # pins that a button has raised
        self.asking = 0  # reports
        self.chart, self.blank, self.wear = StripChart(), BlankView(), WearView(name)
        self.widget("wear").connect("draw", self.draw, self.wear)
        self.widget("chart").connect("draw", self.draw, self.chart)
        self.widget("blank").connect("draw", self.draw, self.blank)
        self.set_style()
        self.show_loss("Waiting for 'cupcut status'")
        self.feed = StatusFeed(name, self.show_status, self.show_loss)

    def set_style(self) -> None:
        style = Gtk.CssProvider()
        style.load_from_data(STYLE)
        Gtk.StyleContext.add_provider_for_screen(Gdk.Screen.get_default(), style,
                                                 Gtk.STYLE_PROVIDER_PRIORITY_APPLICATION)
        for name in ("banner", "headline", "enable", "stock-same", "edge-new"):
            self.widget(name).set_name(name)
        for name in BAR_COLOURS:
            for zone, shade in (("bg", "#ffffff"), ("target", "#b71c1c")):
                self.widget(name).set_property(f"{zone}_color", Gdk.color_parse(shade))

    def draw(self, area: Gtk.DrawingArea, cairo: Any,
             view: Union[StripChart, BlankView, WearView]) -> None:
        view.draw(cairo, area.get_allocated_width(), area.get_allocated_height())

    # ---- What the operator does. The pins are set, not wired, so no HAL file is needed.

    def on_enable_toggled(self, button: Gtk.ToggleButton) -> None:
        if not self.showing:
            set_p(f"{self.name}.enable", "1" if button.get_active() else "0")

    def on_reset_clicked(self, _: Gtk.Button) -> None:
        self.begin_pulse("reset")

    def on_same_part_clicked(self, _: Gtk.Button) -> None:
        self.begin_pulse("stock-same")

    def on_new_edge_clicked(self, _: Gtk.Button) -> None:
        """It takes two presses, since the counts that it wipes cannot be brought back."""
        if self.asking:
            self.begin_pulse("edge-new")
        self.ask_again(0 if self.asking else ASKING_REPORTS)

    def ask_again(self, reports: int) -> None:
        self.asking = reports
        button = self.widget("edge-new")
        button.set_label("Press\nagain" if reports else "New\nedge")
        style = button.get_style_context()
        (style.add_class if reports else style.remove_class)("asking")

    def begin_pulse(self, pin: str) -> None:
        set_p(f"{self.name}.{pin}", "1")
        self.pulsing.add(pin)

    def end_pulses(self, status: Status) -> None:
        """A report follows a servo period, whereas a timed pulse could fall between two."""
        for pin in [pin for pin in self.pulsing if status["pins"][pin]]:
            set_p(f"{self.name}.{pin}", "0")
            self.pulsing.remove(pin)

    # ---- What the operator sees

    def show_banner(self, tone: str, headline: str, detail: str) -> None:
        style = self.widget("banner").get_style_context()
        for other in {"good", "warning", "bad", "plain"} - {tone}:
            style.remove_class(other)
        style.add_class(tone)
        self.widget("headline").set_text(headline)
        self.widget("detail").set_text(detail)

    def show_bar(self, name: str, text: str, value: float = 0, limit: float = 0) -> None:
        bar = self.widget(name)
        self.widget(f"{name}-text").set_text(text)
        bar.set_value(value)
        bar.set_target_value(limit)
        alarming = 0 < ALARM_SHARE * limit < value
        bar.set_property("z0_color", Gdk.color_parse(ALARM_COLOUR if alarming
                                                     else BAR_COLOURS[name]))

    def show_buttons(self, status: Status) -> None:
        """A pin that is on a signal belongs to a switch of the machine's."""
        enabled = bool(get_value(f"{self.name}.enable"))  # a report may be older than a click
        self.showing = True
        self.widget("enable").set_active(enabled)
        self.showing = False
        self.widget("enable").set_label("Enabled" if enabled else "Enable")
        self.widget("stock-same").set_visible(bool(status["pins"]["stock-unsure"]))
        if self.asking:
            self.ask_again(self.asking - 1)
        for pin, useful in (("enable", True), ("reset", status["may-reset"]), ("stock-same", True),
                            ("edge-new", bool(status["pins"]["active"]))):
            signal = status["signals"].get(pin)
            self.widget(pin).set_sensitive(useful and not signal)
            self.widget(pin).set_tooltip_text(f"Wired to the signal {signal}" if signal else None)

    def show_figures(self, status: Status) -> None:
        pins, load = status["pins"], status["load"][:1].upper() + status["load"][1:]
        self.show_bar("load", load or "No limit", pins["limit-use"], 1 if load else 0)
        self.show_bar("feed", f"Feed {pins['feed-override']:.0%} of programmed",
                      pins["feed-override"])
        spindle = f"{pins['spindle-rpm']:.0f} rev/min"
        if status["cup"] and status["cup"]["turns"]:
            self.show_bar("slip", f"Slip {round(100 * pins['slip'])}%", pins["slip"],
                          0 if status["cup"]["driven"] else status["cup"]["max-slip"])
            speeds = f"Cup {pins['cutter-rpm']:.0f}, spindle {spindle}"
        else:
            self.show_bar("slip", "No cup, so no slip")
            speeds = f"Spindle {spindle}"
        self.widget("speeds").set_text(f"Cutting speed {pins['cutting-speed']:.0f} m/min\n{speeds}")

    def show_status(self, status: Status) -> None:
        self.end_pulses(status)
        tone, detail = TONES.get(status["state"], "plain"), status["detail"]
        if status["state"] == "limited" and status["pins"]["stock-unsure"]:
            tone = "warning"
        elif status["problems"] and status["state"] != "fault":
            first, more = status["problems"][0]["text"], len(status["problems"]) - 1
            tone = "bad" if tone == "bad" else "warning"
            detail = f"Problem: {first}." + (f" 'cupcut status' lists {more} more." if more else "")
        self.show_banner(tone, status["headline"], detail)
        self.show_buttons(status)
        self.show_figures(status)
        self.chart.add(status)
        self.blank.status = status
        self.wear.add(status)
        for name in ("chart", "blank", "wear"):
            self.widget(name).queue_draw()

    def show_loss(self, reason: str) -> None:
        """Old figures would pass for new, so none are left."""
        self.show_banner("warning", "No data", reason)
        for name in BAR_COLOURS:
            self.show_bar(name, "")
        self.widget("speeds").set_text("\n")
        self.blank.status = self.wear.status = None
        for name in ("enable", "reset", "stock-same", "edge-new"):
            self.widget(name).set_sensitive(False)
        self.widget("panel").queue_draw()


def get_handlers(_: Any, builder: Gtk.Builder, options: List[str]) -> List[Panel]:
    names = [option[len("name="):] for option in options if option.startswith("name=")]
    return [Panel(builder, names[-1] if names else "cupcut.0")]
