"""How soon the interactive page is redrawn, and whether its memory stays level."""

import time
from statistics import median

import psutil

import gearstiff
from served import chromium, server, visit

TORQUE, RELIEF = "Torque (N m)", "Pinion, tip relief, amount (µm)"
# From the key's press to the frame after the one that shows the new charts.
STOPWATCH = """() => {
  const results = document.querySelector(".results");
  addEventListener("keydown", (event) => window.pressed = event.timeStamp, true);
  new MutationObserver(() => requestAnimationFrame(() => setTimeout(() =>
    window.waited = performance.now() - window.pressed
  ))).observe(results, {attributeFilter: ["data-solutions"]});
}"""


def _redrawn_ms(user, slider, key):
    user.page.evaluate("window.waited = 0")
    user.slider(slider).press(key)
    time.sleep(0.15)  # so that the driver does not compete with the page
    return user.page.wait_for_function("window.waited", polling=100).json_value()


def _warm_curve_ms(case, turn):
    start = time.perf_counter()
    gearstiff.curve(case | {"torque_Nm": case["torque_Nm"] + turn})
    return 1e3 * (time.perf_counter() - start)


def app_latency(_):
    for kind, example in (("spur", "first-gear"), ("helical", "helical")):
        file = gearstiff.example(example)
        case = gearstiff.load_case(file).as_written()
        _warm_curve_ms(case, -1)
        with (
            server(file) as running,
            chromium() as browser,
            visit(browser, running.address) as user,
        ):
            user.page.evaluate(STOPWATCH)
            user.nudge(TORQUE)
            for change, slider in (("load", TORQUE), ("tip relief", RELIEF)):
                turns = [
                    (_redrawn_ms(user, slider, "ArrowRight"), _warm_curve_ms(case, turn))
                    for turn in range(20)
                ]
                page, curve = map(median, zip(*turns, strict=True))
                label = (
                    f"{kind}, {change}: median redraw ({page:.0f} ms, worst {max(turns)[0]:.0f})"
                )
                yield f"{label} over 3 × {curve:.0f} + 100 ms", page / (3 * curve + 100), "<", 1


def _megabytes(running, user):
    process, browser = psutil.Process(running.pid), user.page.context.new_cdp_session(user.page)
    browser.send("HeapProfiler.collectGarbage")
    return {
        "server": process.memory_info().rss / 1e6,
        "solver": sum(each.memory_info().rss for each in process.children(recursive=True)) / 1e6,
        "page's heap": browser.send("Runtime.getHeapUsage")["usedSize"] / 1e6,
    }


def app_memory(_):
    """Every design is a new one, so that no cache can answer it."""
    with server() as running, chromium() as browser, visit(browser, running.address) as user:
        readings = []
        for change in range(600):
            if change % 2:
                user.enter(TORQUE, f"{200 + change / 10}")
            else:
                user.enter(RELIEF, f"{10 + change / 50}")
            if change in (99, 599):
                readings.append(_megabytes(running, user))
    for name, early in readings[0].items():
        late = readings[1][name]
        yield f"the {name} over 500 changes ({early:.0f} to {late:.0f} MB)", late / early, "<", 1.1
