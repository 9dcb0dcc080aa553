using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>Reads a command from JSON. A good command, unless it is a sweep, is read without allocating.</summary>
internal static class CommandParser
{
    /// <summary>The size limit for a small array.</summary>
    public const int MaxBytes = MessageReader.MaxBytes;

    /// <summary>
    /// The size limit for the largest arrays, which leaves room within the embedded broker's packets.
    /// </summary>
    public const int MaxBytesOfAnyArray = 2_000_000;

    // Two numbers of full precision, each on an indented line of its own, fit into this.
    private const int BytesPerChannel = 80;
    private const int BytesBesideLists = 4096;

    private static readonly CommandError NoObject = new(
        ErrorCodes.Malformed,
        "A command is a JSON object, such as {\"angleDeg\": 30}."
    );

    /// <summary>Reads a command, and checks all that does not depend on the array.</summary>
    /// <param name="command">After an error it still has the id, if one could be read.</param>
    /// <returns>Null for a good command.</returns>
    /// <param name="maxBytes">The size limit, from <see cref="MaxBytesFor"/>.</param>
    /// <param name="givenBeams">
    /// Lends the room for weights or words, which the command then holds even after an error.
    /// </param>
    public static CommandError? Parse(
        ReadOnlySpan<byte> payload,
        out SteerCommand command,
        int maxBytes = MaxBytes,
        GivenBeamPool? givenBeams = null
    )
    {
        var draft = new CommandDraft { GivenBeams = givenBeams };
        MessageReader.Read(payload, FieldTable.OfCommand, NoObject, ref draft, maxBytes);
        PointingRules.Complete(ref draft);
        command = draft.Command;
        return payload.Length > maxBytes ? TooLarge(maxBytes) : draft.Error;
    }

    /// <summary>Returns the size limit of an array's commands, which has room for a weight for every channel.</summary>
    public static int MaxBytesFor(SteeringTables tables) =>
        Math.Clamp(BytesBesideLists + BytesPerChannel * tables.Wiring.Channels, MaxBytes, MaxBytesOfAnyArray);

    public static CommandError TooLarge(int maxBytes) =>
        new(ErrorCodes.TooLarge, Invariant($"A command may have at most {maxBytes} bytes."));
}
