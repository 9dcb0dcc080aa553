"""A power meter for 'beamctl calibrate --over-the-air --meter-mqtt meter', from an RTL-SDR behind the array.

Needs numpy, paho-mqtt and pyrtlsdr. It has been run with a stand-in for the receiver, and never with a real one.
"""
import json
import sys

import numpy as np
from paho.mqtt import subscribe
from rtlsdr import RtlSdr

LOCAL_OSCILLATOR_HZ = 9.75e9  # Of the converter between the array and the receiver; 0 without one.
OFFSET_HZ = 250e3  # This keeps the tone away from the receiver's own spike at its centre.
SAMPLES = 16384

sdr = RtlSdr()
sdr.sample_rate = 2.048e6
sdr.gain = 20  # An automatic gain would undo what is being measured.


def level_db(frequency_hz):
    centre_hz = round(frequency_hz - LOCAL_OSCILLATOR_HZ - OFFSET_HZ)
    if sdr.center_freq != centre_hz:
        sdr.center_freq = centre_hz
    sdr.read_samples(SAMPLES)  # These may be from before the latch.
    power = np.abs(np.fft.fft(sdr.read_samples(SAMPLES) * np.hanning(SAMPLES))) ** 2

    # The bins around the strongest hold all of the tone, wherever it falls between them.
    peak = 10 + np.argmax(power[10:-10])
    return 10 * np.log10(power[peak - 4:peak + 5].sum())


def answer(client, _, message):
    request = json.loads(message.payload)
    client.publish("meter/reply", json.dumps({"id": request["id"], "levelDb": level_db(request["frequencyHz"])}))


subscribe.callback(answer, "meter/request", hostname="127.0.0.1", port=int(sys.argv[1]) if sys.argv[1:] else 1883)
