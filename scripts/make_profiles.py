"""Writes the examples' synthetic hourly profiles: python scripts/make_profiles.py

Nothing here is measured. Each place gets a year of seeded weather, and its load, sun, wind and
river all follow that weather, so that hot, clear and calm days come together as they really do.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

DAYS = 365
DAY, HOUR = np.divmod(np.arange(24 * DAYS), 24)  # the year starts on a Monday


@dataclass(frozen=True)
class Place:
    seed: int
    latitude: float
    temperature: tuple[float, float, float]  # °C: the mean, and the seasons' and weather's swing
    wind_speed: float  # m/s at hub height
    gustiness: float  # spread of the wind speed's logarithm
    # Load on a mild working day, every third hour from midnight.
    working_day: tuple[float, ...]
    weekend_dip: float
    has_river: bool = False


PLACES = {
    "national": Place(
        seed=2028,
        latitude=36,
        temperature=(16, 9.5, 3.2),
        wind_speed=7.1,
        gustiness=0.44,
        working_day=(0.74, 0.67, 0.78, 0.97, 0.98, 0.96, 1.03, 0.94),
        weekend_dip=0.11,
    ),
    "island": Place(
        seed=2030,
        latitude=16,
        temperature=(26, 2.2, 1.0),
        wind_speed=7.9,
        gustiness=0.33,
        working_day=(0.70, 0.62, 0.68, 0.84, 0.83, 0.80, 1.04, 1.03),
        weekend_dip=0.07,
        has_river=True,
    ),
}


def spells(rng: np.random.Generator, hours: float) -> np.ndarray:
    """Standard normal noise that takes about `hours` to forget its past."""
    memory = np.exp(-np.arange(len(DAY)) / hours)
    noise = np.fft.irfft(np.fft.rfft(rng.normal(size=len(DAY))) * np.fft.rfft(memory))
    return (noise - noise.mean()) / noise.std()


def season(top_day: int) -> np.ndarray:
    return np.cos(2 * np.pi * (DAY + HOUR / 24 - top_day) / DAYS)


def daily(top_hour: int) -> np.ndarray:
    return np.cos(2 * np.pi * (HOUR - top_hour) / 24)


def sun_height(latitude: float) -> np.ndarray:
    """The sine of the sun's elevation in the middle of each hour, 0 at night."""
    tilt, north = np.radians(23.44) * season(171), np.radians(latitude)
    turn = np.radians(15 * (HOUR - 11.5))
    return (np.sin(north) * np.sin(tilt) + np.cos(north) * np.cos(tilt) * np.cos(turn)).clip(0)


def solar(height: np.ndarray, storminess: np.ndarray) -> np.ndarray:
    """Panels that track the sun, dimmed by the air at a low angle and by cloud."""
    clear_sky = 0.93 * np.tanh(2.4 * height)
    cloud = 1 / (1 + np.exp(2.0 - 1.6 * storminess + 0.8 * season(190)))
    return clear_sky * (1 - 0.85 * cloud)


def wind(place: Place, gusts: np.ndarray) -> np.ndarray:
    """Several farms' power curve, smoother than one turbine's. Winter nights blow hardest."""
    usual = place.wind_speed * (1 + 0.16 * season(35)) * (1 + 0.07 * daily(1))
    speed = usual * np.exp(place.gustiness * gusts - place.gustiness**2 / 2)
    return 0.96 * (1 - np.exp(-(((speed - 2.5).clip(0) / 6.7) ** 2.9)))


def load(place: Place, warmth: np.ndarray, height: np.ndarray, noise: np.ndarray) -> np.ndarray:
    """Daily habits, quieter at weekends, plus cooling, heating and evening lighting."""
    mean, seasons, weather = place.temperature
    degrees = mean + seasons * season(205) + weather * warmth + 3.5 * daily(16)
    habits = np.interp(HOUR, np.arange(0, 24, 3), place.working_day, period=24)
    habits *= 1 - place.weekend_dip * (DAY % 7 >= 5) * (1 + 0.4 * daily(12))
    comfort = 0.036 * (degrees - 20).clip(0) + 0.014 * (12 - degrees).clip(0)
    lighting = 0.05 * ((height == 0) & (HOUR >= 17) & (HOUR <= 21))
    total = (habits * (1 + comfort) + lighting) * (1 + 0.012 * noise)
    return total / total.max()


def profiles(place: Place) -> pd.DataFrame:
    rng = np.random.default_rng(place.seed)
    fronts, height = spells(rng, 40), sun_height(place.latitude)

    def weather(with_fronts: float, hours: float) -> np.ndarray:
        return with_fronts * fronts + np.sqrt(1 - with_fronts**2) * spells(rng, hours)

    columns = {
        "load": load(place, weather(-0.4, 90), height, spells(rng, 4)),
        "wind": wind(place, weather(0.7, 14)),
        "solar": solar(height, weather(0.55, 12)),
    }
    if place.has_river:
        flow = 0.4 * np.exp(0.55 * season(280) + 0.25 * weather(0.3, 300))
        columns["river"] = flow.clip(0, 1)
    return pd.DataFrame(columns).round(4)


if __name__ == "__main__":
    for name, place in PLACES.items():
        path = Path(__file__).resolve().parents[1] / "data" / name / "profiles.csv"
        profiles(place).to_csv(path, index=False, lineterminator="\n")
        print(f"Wrote {path}")
