"""The controller that a user would write: paho, NumPy and pyserial. It neither waits for an acknowledgement nor publishes a result.

Arguments: broker port, topic, serial port, and a file of positions in wavelengths.
"""
import json
import math
import struct
import sys
import zlib

import numpy as np
import paho.mqtt.client as mqtt
import serial

positions = np.ascontiguousarray(np.loadtxt(sys.argv[4]).T * -64)
line = serial.Serial(sys.argv[3], 921600)
header = struct.pack("<BHBBHHB", 2, 0, 1, 0, 0, positions.shape[1], 6)
shifts = np.array([1, 1 << 6, 1 << 12, 1 << 18], "<i4")


def cobs(frame):
    out = []
    for run in frame.split(b"\0"):
        while len(run) >= 254:
            out += b"\xff", run[:254]
            run = run[254:]
        out += bytes([len(run) + 1]), run
    return b"".join(out) + b"\0"


def steer(client, _, message):
    command = json.loads(message.payload)
    sine, phi = math.sin(math.radians(command["thetaDeg"])), math.radians(command["phiDeg"])
    words = np.rint(np.array([sine * math.cos(phi), sine * math.sin(phi)]) @ positions).astype("<i4") & 63
    frame = header + (words.reshape(-1, 4) @ shifts).view(np.uint8).reshape(-1, 4)[:, :3].tobytes()
    line.write(cobs(frame + struct.pack("<I", zlib.crc32(frame))))


client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2) if hasattr(mqtt, "CallbackAPIVersion") else mqtt.Client()
client.on_message = steer
client.on_subscribe = lambda *_: print("ready", file=sys.stderr, flush=True)
client.connect("127.0.0.1", int(sys.argv[1]))
client.subscribe(sys.argv[2])
client.loop_forever()
