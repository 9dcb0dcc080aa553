using System.CommandLine;
using System.Text.Json;
using BeamController.Arrays;
using BeamController.Control;

namespace BeamController.Cli;

/// <summary>
/// A command that the design tools were given by <see cref="ShapeOptions"/>, and that no controller will get.
/// </summary>
/// <param name="SaysWhere">
/// Whether it has a direction, weights or words of its own. If not, the tool's flags point it.
/// </param>
internal sealed record OfflineCommand(Aim Aim, bool SaysWhere)
{
    private static readonly string[] FieldsThatDoNotPoint = ["id", "nulls", "taper", "difference", "frequencyHz"];

    /// <summary>Returns the command, or null if no flag gives any of it.</summary>
    public static OfflineCommand? Read(ParseResult parsed)
    {
        var message = ShapeOptions.Compose(parsed);
        if (message.Count == 0)
            return null;

        var saysWhere = message.Any(field => !FieldsThatDoNotPoint.Contains(field.Key));
        if (!saysWhere)
            message["angleDeg"] = 0;

        var json = JsonSerializer.SerializeToUtf8Bytes(message);
        if (CommandParser.Parse(json, out var command, CommandParser.MaxBytesOfAnyArray) is { } error)
            throw new InputException(error.Message);

        var isOneBeam =
            command is { Sweep: null, Cancels: false } && (command.Aim.IsDirection || command.Aim.Given is not null);
        if (!isOneBeam)
            throw new InputException("Here a command must be one beam: a direction, weights or phaseWords.");
        return new OfflineCommand(command.Aim, saysWhere);
    }

    /// <summary>Returns the frequencies of the flags, or else the command's, or else the design's.</summary>
    public double[] FrequenciesOr(double[]? ofFlags, ArrayDesign design)
    {
        if (ofFlags is not { Length: > 0 })
            return [Aim.FrequencyHz ?? design.FrequencyHz];
        if (Aim.FrequencyHz is not null)
            throw new InputException("The frequency is given both by a flag and in the command. Give it once.");
        return ofFlags;
    }
}
