"""Points a running 'beamctl run' at a satellite, from its TLE. See docs/satellites.md.

Needs skyfield and paho-mqtt, and downloads nothing. It has only steered the simulated front end.
"""
import argparse
import json
import os
import sys
import time
from datetime import datetime, timedelta, timezone

from paho.mqtt import MQTTException, publish
from skyfield.api import load, wgs84
from skyfield.iokit import parse_tle_file

STALE_TLE_DAYS = 14


def parse_arguments():
    parser = argparse.ArgumentParser(description="Points the array at a satellite, from its TLE.")
    parser.add_argument("tle", help="a file of two-line element sets")
    parser.add_argument("--satellite", help="its name or catalogue number, if the file has several")
    parser.add_argument("--latitude", type=float, required=True, help="the array's, in degrees north")
    parser.add_argument("--longitude", type=float, required=True, help="degrees east")
    parser.add_argument("--altitude", type=float, default=0, help="metres above the WGS 84 ellipsoid")
    parser.add_argument("--min-elevation", type=float, default=10, help="park below this; 10 degrees by default")
    parser.add_argument("--frequency", type=float, help="in hertz; the design's by default")
    parser.add_argument("--rehearse", action="store_true", help="play the first pass after the TLE's epoch now")
    parser.add_argument("--host", default="127.0.0.1", help="the broker")
    parser.add_argument("--port", type=int, default=1883)
    parser.add_argument("--username", help="the login at the broker; the password comes from Mqtt__Password")
    parser.add_argument("--id", default="array1", help="the controller's Controller:Id")
    return parser.parse_args()


def read_satellite(path, wanted, timescale):
    with open(path, "rb") as file:
        satellites = list(parse_tle_file(file, timescale))
    if wanted is not None:
        satellites = [each for each in satellites if wanted in (each.name, str(each.model.satnum))]
    if len(satellites) != 1:
        sys.exit(f"{path} has {len(satellites)} matching satellites. Name exactly one with --satellite.")
    return satellites[0]


def first_rise(satellite, site, min_elevation):
    times, events = satellite.find_events(site, satellite.epoch, satellite.epoch + 2, min_elevation)
    rises = [when for when, event in zip(times, events) if event == 0]
    if not rises:
        sys.exit(f"The satellite does not rise above {min_elevation} degrees within two days of its epoch.")
    return rises[0].utc_datetime()


def track(arguments):
    timescale = load.timescale(builtin=True)
    satellite = read_satellite(arguments.tle, arguments.satellite, timescale)
    site = wgs84.latlon(arguments.latitude, arguments.longitude, arguments.altitude)
    login = arguments.username and {"username": arguments.username, "password": os.getenv("Mqtt__Password")}

    def send(command):
        if arguments.frequency is not None:
            command["frequencyHz"] = arguments.frequency
        topic = f"beam/{arguments.id}/steer"
        try:
            publish.single(topic, json.dumps(command), hostname=arguments.host, port=arguments.port, auth=login)
        except (OSError, MQTTException) as error:
            print(f"Not sent to {arguments.host}:{arguments.port}: {error}", file=sys.stderr)
            return False
        return True

    shift = timedelta()
    if arguments.rehearse:
        shift = first_rise(satellite, site, arguments.min_elevation) - datetime.now(timezone.utc)
    elif (age_days := abs(timescale.now() - satellite.epoch)) > STALE_TLE_DAYS:
        print(f"The TLE's epoch is {age_days:.0f} days from now. Fetch a fresh one.", file=sys.stderr)

    is_parked = False
    while True:
        now = datetime.now(timezone.utc)
        position = (satellite - site).at(timescale.from_datetime(now + shift))
        if position.message:
            sys.exit(f"The TLE gives no position for this time: {position.message}.")
        elevation, azimuth, _, elevation_rate, azimuth_rate, _ = position.frame_latlon_and_rates(site)
        print(f"{now + shift:%F %T}  azimuth {azimuth.degrees:6.2f}  elevation {elevation.degrees:6.2f}", flush=True)

        if elevation.degrees >= arguments.min_elevation:
            is_parked = False
            send({
                "azimuthDeg": azimuth.degrees,
                "elevationDeg": elevation.degrees,
                "azimuthRateDegPerS": azimuth_rate.degrees.per_second,
                "elevationRateDegPerS": elevation_rate.degrees.per_second,
                "measuredAt": now.isoformat(),
            })
        elif not is_parked:
            # Only once, because every park would end a mute that someone has ordered between passes.
            is_parked = send({"park": True})
        time.sleep(1)


if __name__ == "__main__":
    try:
        track(parse_arguments())
    except OSError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        pass
