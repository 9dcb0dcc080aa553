namespace BeamController.Hardware;

/// <summary>What one change of beam costs on a serial line, where the gain words stay as they are.</summary>
/// <param name="BytesOut">With framing and the worst case of byte stuffing.</param>
internal readonly record struct WireCost(int Frames, int BytesOut, int BytesBack)
{
    // 8N1: a start bit, eight data bits, a stop bit.
    public const int BitsPerByte = 10;

    public static WireCost Of(SteeringTables tables, int largestPayload)
    {
        var framer = new BeamFramer(tables);
        if (largestPayload < framer.SmallestPayload)
            throw new Arrays.InputException(Invariant($"A payload of {largestPayload} bytes holds no word. This profile needs at least {framer.SmallestPayload}."));

        framer.Confirm();
        framer.Begin(tables.CreateWords());
        var buffer = new byte[Frame.MaxBytes];
        int frames = 0, bytes = 0;
        for (; !framer.IsComplete; frames++)
            bytes += Cobs.MaxEncodedBytes(framer.WriteNext(buffer, 0, largestPayload, latch: true));
        return new WireCost(frames, bytes, frames * Cobs.MaxEncodedBytes(Frame.AckBytes));
    }

    /// <summary>Each frame waits for its acknowledgement, so the two directions add up.</summary>
    public double BeamsPerSecond(int baudRate) => (double)baudRate / BitsPerByte / (BytesOut + BytesBack);
}
