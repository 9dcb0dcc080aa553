using System.Text.Json;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;

namespace BeamController.Cli;

/// <summary>Prints a line for each thing that a simulated front end does, as text or as JSON.</summary>
/// <param name="frequencyHz">The frequency at which the pointing is worked out.</param>
internal sealed class SimulatorReport(SteeringTables tables, double frequencyHz, bool asJson)
{
    // These are the live words of all parts together, in port order.
    private readonly BeamWords _whole = tables.CreateWords();

    /// <summary>Gets whether every channel is simulated here, so that the pointing can be told.</summary>
    public bool HasWholeArray { get; init; } = true;

    /// <summary>Gets the faults that the files do not state, or null where the board is just as they say.</summary>
    public TrueBoard? Board { get; init; }

    public double FrequencyHz => frequencyHz;

    /// <param name="where">The address or the topic at which the meter is served.</param>
    public void AnnounceMeter(string where)
    {
        if (asJson)
            Terminal.JsonLine(json => json.WriteString("meter", where));
        else
            Console.WriteLine($"Simulating a power meter on {where}");
    }

    /// <param name="where">The topic or the path at which the front end is served.</param>
    public void Announce(SimulatedPlace place, string where)
    {
        if (asJson)
        {
            Terminal.JsonLine(json =>
            {
                json.WriteString(place.IsOverMqtt ? "topic" : "serialPort", where);
                WritePart(json, place);
            });
            return;
        }

        var profileName = Spelling.Printable(tables.Profile.Name);
        Console.WriteLine($"Simulating {place.Channels.Count} channels of {profileName} on {where}");
    }

    /// <summary>Prints where the array points, now that a front end has latched.</summary>
    /// <param name="words">The words, in port order. Only that front end's count.</param>
    public void PrintLatch(SimulatedPlace place, long number, BeamWords words)
    {
        var wiring = tables.Wiring.Part(place.Channels);
        var own = wiring.CreateWords();
        wiring.ToChannels(words, own);
        wiring.ToPorts(own, _whole);

        var peak = HasWholeArray ? FindPeak() : null;
        if (asJson)
        {
            Terminal.JsonLine(json =>
            {
                json.WriteNumber("latch", number);
                WritePart(json, place);
                if (peak is not null)
                    json.WriteDirection(peak.Value);
                json.WriteWords(own);
            });
            return;
        }

        var ofPart = place.Part is null ? "" : $" of part {place.Part}";
        var noPeak = HasWholeArray ? ": no beam" : "";
        var pointing = peak is null ? noPeak : $": points at {Readable.Direction(peak.Value, tables.Design.Layout)}";
        Console.WriteLine($"latch {number}{ofPart}{pointing}");
    }

    /// <summary>Returns where the live words point, or null where they radiate nothing.</summary>
    private Direction? FindPeak()
    {
        var field = Board is null
            ? tables.FieldOf(_whole, frequencyHz)
            : tables.Design.FieldOf(Board.Weights(tables.Model, _whole, frequencyHz), frequencyHz);
        return field.Weights.Any(weight => weight != 0) ? PatternMetrics.TryFindPeak(field) : null;
    }

    private static void WritePart(Utf8JsonWriter json, SimulatedPlace place)
    {
        if (place.Part is { } part)
            json.WriteNumber("part", part);
    }
}
