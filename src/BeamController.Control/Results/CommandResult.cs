using System.Collections.Frozen;
using System.Text.Json;
using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>The one final outcome of a command.</summary>
public readonly record struct CommandResult
{
    /// <summary>The name in JSON of every status that a command can end with.</summary>
    internal static readonly FrozenDictionary<CommandStatus, string> StatusNames = Enum.GetValues<CommandStatus>()
        .Where(status => status != CommandStatus.None)
        .ToFrozenDictionary(status => status, status => JsonNamingPolicy.CamelCase.ConvertName(status.ToString()));

    /// <summary>Gets the command's id, or null if it had none that could be read.</summary>
    public string? Id => JsonId.ToId();

    public CommandStatus Status { get; internal init; }

    /// <summary>Gets why the command was not carried out, where there is more to say than the status does.</summary>
    public CommandError? Error { get; internal init; }

    /// <summary>Gets a fixed word for what was assumed or only half done, such as "stale-pose", or else null.</summary>
    public string? Warning { get; internal init; }

    /// <summary>Gets the time from the command's arrival to this outcome.</summary>
    public TimeSpan Latency { get; internal init; }

    /// <summary>Gets, for a timed command, how long after its time its latch had crossed the line.</summary>
    public TimeSpan? Late { get; internal init; }

    /// <summary>Gets the stored set that was applied, if the beam was one.</summary>
    public StoredBeam? Stored { get; internal init; }

    /// <summary>
    /// Gets the depth that the words reach at each null, in the command's order. It is the highest level across the
    /// null's width against the field toward the target, so it is negative. A real board's errors make it shallower.
    /// </summary>
    public IReadOnlyList<double> NullDepthsDb => Shape.ListDepthsDb();

    /// <summary>Gets, for a difference beam, its level toward the target against that of its halves in phase.</summary>
    public double? DifferenceDepthDb => Shape.DifferenceDepthDb;

    /// <summary>Gets, for a mute, how many timed commands still wait. Each that points will end the mute.</summary>
    public int TimedWaiting { get; internal init; }

    /// <summary>Gets, for a reload, the changed settings that only a restart puts in force, if there are any.</summary>
    internal IReadOnlyList<string>? NeedsRestart { get; init; }

    /// <summary>Gets whether this answers a control message, and not a command to steer.</summary>
    internal bool IsOfControl { get; init; }

    /// <summary>
    /// Gets, for a control message with several warnings, all of them. <see cref="Warning"/> is the first.
    /// </summary>
    internal IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>Gets the id as the JSON that it came in, which a result over MQTT or HTTP repeats.</summary>
    internal ShortText JsonId { get; init; }

    internal ShapeReport Shape { get; init; }

    /// <summary>Gets where the beam that went live points in the array's frame, if there is one and it says.</summary>
    internal Direction? Pointed { get; init; }

    /// <summary>Gets whether the beam that went live is a mute.</summary>
    internal bool HasMuted { get; init; }

    internal bool UsedStalePose => Warning == WarningCodes.StalePose;

    internal string StatusName => StatusNames[Status];
}
