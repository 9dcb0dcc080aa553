using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>Tells what one change of beam costs on a serial line, where the gain words stay as they are.</summary>
/// <param name="BytesOut">The bytes sent, with framing and the worst case of byte stuffing or of digits.</param>
/// <param name="BytesBack">The bytes of the answers.</param>
/// <param name="StagedBytes">What an SPI bridge must be able to stage, or null for the other formats.</param>
internal readonly record struct WireCost(int Frames, int BytesOut, int BytesBack, int? StagedBytes)
{
    /// <summary>The bits that a byte takes in 8N1: a start bit, eight data bits and a stop bit.</summary>
    public const int BitsPerByte = 10;

    /// <summary>Measures the cost by writing the messages of a beam.</summary>
    /// <param name="withGain">Whether the gain words change too, as they do for a mute.</param>
    /// <param name="part">The channels of one of several front ends, or null for all.</param>
    public static WireCost Of(
        SteeringTables tables,
        int largestPayload,
        bool withGain = false,
        ChannelRange? part = null
    )
    {
        var wire = tables.Profile.Wire;
        var protocol = part is { } range ? tables.CreateProtocol(range) : tables.CreateProtocol();
        if (largestPayload < protocol.SmallestPayload)
        {
            throw new InputException(
                Invariant($"A payload of {largestPayload} bytes holds no word. ")
                    + Invariant($"This profile needs at least {protocol.SmallestPayload}.")
            );
        }

        // The greatest words, and the greatest sequence below, take the most digits in a line of text.
        var words = tables.CreateWords();
        tables.Steer(tables.Design.Layout.Broadside, tables.Design.FrequencyHz, words);
        words.Phase.Fill((ushort)((1 << tables.Profile.Phase.Bits) - 1));

        // After a first beam, the start-up transfers and the gain words are not sent again.
        protocol.Begin(words);
        protocol.Confirm();
        if (withGain)
            protocol.ForgetGain();
        protocol.Begin(words);

        var buffer = new byte[Frame.MaxBytes];
        var frames = 0;
        var bytesOut = 0;
        while (!protocol.IsComplete)
        {
            var length = protocol.WriteNext(buffer, sequence: ushort.MaxValue, largestPayload, latch: true);
            bytesOut += BytesOnLine(wire, length);
            frames++;
        }

        var bytesBack = frames * BytesOnLine(wire, protocol.AnswerBytes);
        return new WireCost(frames, bytesOut, bytesBack, (protocol as SpiProtocol)?.StagedBytes);
    }

    /// <summary>Returns the cost of a beam that is one frame with so much payload.</summary>
    public static WireCost OfOneFrame(int payloadBytes) =>
        new(
            Frames: 1,
            Cobs.MaxEncodedBytes(Frame.OverheadBytes + payloadBytes),
            Cobs.MaxEncodedBytes(Frame.AckBytes),
            StagedBytes: null
        );

    /// <summary>Returns the cost with a latch of its own, as each of several front ends gets.</summary>
    public WireCost WithLatchFrame()
    {
        var latch = OfOneFrame(payloadBytes: 0);
        return new(Frames + 1, BytesOut + latch.BytesOut, BytesBack + latch.BytesBack, StagedBytes);
    }

    /// <summary>
    /// Returns the most beams that the line carries. Each frame waits for its acknowledgement, so the two directions
    /// add up.
    /// </summary>
    public double BeamsPerSecond(int baudRate) => (double)baudRate / BitsPerByte / (BytesOut + BytesBack);

    private static int BytesOnLine(WireFormat wire, int messageBytes) =>
        wire.IsText ? messageBytes : Cobs.MaxEncodedBytes(messageBytes);
}
