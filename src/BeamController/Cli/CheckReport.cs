using System.Text.Json;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Settings;

namespace BeamController.Cli;

/// <summary>Prints what an installation consists of, and what its line can carry.</summary>
/// <param name="largestPayload">The largest payload that the front end takes, in bytes.</param>
/// <param name="localLink">The link, if it is one that has no line and no bridge.</param>
internal sealed class CheckReport(AppSettings settings, BeamPlanner planner, int largestPayload, LocalLink? localLink)
{
    private readonly SteeringTables _tables = planner.Tables;
    private readonly ChannelRange[] _ranges = settings.FrontEnd.RangesIn(planner.Tables);

    /// <summary>Gets what the line adds between a frame and its answer.</summary>
    public TimeSpan Latency { get; init; }

    // Parts are loaded side by side, so the one with the most channels sets the pace.
    private ChannelRange WidestPart => _ranges.MaxBy(range => range.Count);

    private SendingWay[] Ways =>
        field ??= [.. SendingWay.All(_tables, WidestPart, largestPayload, BaudRate, Latency).Where(IsUsed)];

    private SendingWay InFull => Ways[0];

    private WireCost Cost => InFull.Cost;

    private int BaudRate => settings.FrontEnd.BaudRateWith(_tables.Profile);

    private bool HasLine => localLink is null;

    public void PrintJson(IEnumerable<string> warnings) =>
        Terminal.Json(json =>
        {
            json.WriteString("id", settings.Controller.Id);
            json.WriteString("array", settings.Controller.ArrayPath);
            json.WriteString("profile", _tables.Profile.Name);
            json.WriteNumber("channels", _tables.Wiring.Channels);
            json.WriteString("calibration", _tables.Calibration?.Name);
            json.WriteStrings("unconfirmed", _tables.Profile.Unconfirmed);
            json.WriteString("link", DescribeLink());
            if (HasLine)
                WriteLineFigures(json);
            json.WriteStrings("warnings", warnings);
        });

    public void PrintText()
    {
        Terminal.Facts([
            new("Commands", DescribeCommands()),
            new("Array", DescribeArray()),
            new("Profile", DescribeProfile()),
            new("Wire", DescribeWire()),
            new("Calibration", _tables.Calibration?.Name),
            new("Band", planner.Band.ToString()),
            new("Scan limit", Readable.Figure(planner.Limits.MaxScanDeg, decimals: 1, " deg from boresight")),
            new("Broadside", DescribeBroadside()),
            .. planner.Limits.KeepOut.Select(DescribeSector),
            new("Link", DescribeLink()),
            new("Bytes per beam", HasLine ? DescribeBytes() : null),
            new("Update rate", HasLine ? DescribeRate() : null),
            .. HasLine ? Ways.Skip(1).Select(DescribeWay) : [],
        ]);
        foreach (var doubt in _tables.Profile.Unconfirmed)
            Console.WriteLine($"Unconfirmed: {Spelling.Printable(doubt)}");
        Console.WriteLine("The settings, the array and the profile fit together.");
    }

    private void WriteLineFigures(Utf8JsonWriter json)
    {
        json.WriteFigure("bridgeStagingBytes", Cost.StagedBytes);
        json.WriteNumber("framesPerBeam", Cost.Frames);
        json.WriteNumber("bytesPerBeam", Cost.BytesOut);
        json.WriteNumber("ackBytesPerBeam", Cost.BytesBack);
        json.WriteNumber("baudRate", BaudRate);
        json.WriteFigure("maxUpdateRateHz", InFull.BeamsPerSecond, decimals: 2);
        json.WriteStartArray("ways");
        foreach (var way in Ways)
        {
            json.WriteStartObject();
            json.WriteString("way", way.Name);
            json.WriteNumber("bytesOut", way.Cost.BytesOut);
            json.WriteNumber("bytesBack", way.Cost.BytesBack);
            json.WriteFigure("maxUpdateRateHz", way.BeamsPerSecond, decimals: 2);
            json.WriteFigure("memoryBytes", way.MemoryBytes);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static Fact DescribeWay(SendingWay way)
    {
        var label = way.Name switch
        {
            SendingWay.Windowed => "  with a window",
            SendingWay.Recalled => "  from a slot",
            _ => "  steered on board",
        };
        var bytes = way.Cost.BytesOut + way.Cost.BytesBack;
        var memory = way.MemoryBytes is { } needed ? $"; the front end needs {needed} bytes of memory" : "";
        return new Fact(label, $"at most {way.BeamsPerSecond:0.#} a second, of {bytes} bytes both ways{memory}");
    }

    private static Fact DescribeSector(KeepOutSector sector) =>
        new(
            "Keep out",
            $"{Spelling.Printable(sector.Name)}: azimuth {sector.FromAzimuthDeg} to {sector.ToAzimuthDeg} deg, "
                + $"elevation {sector.MinElevationDeg} to {sector.MaxElevationDeg} deg"
        );

    private string DescribeBroadside()
    {
        var situation = new Platform(settings.Platform.ToOptions(settings.Mount)).At(default);
        var bearing = situation.BearingOf(_tables.Design.Layout.Broadside);
        var elevation = Readable.Figure(bearing.ElevationDeg, decimals: 1, " deg");
        return $"azimuth {Readable.Figure(bearing.AzimuthDeg, decimals: 1, " deg")}, elevation {elevation}";
    }

    private bool IsUsed(SendingWay way) => !settings.FrontEnd.Plain || way.Name == SendingWay.InFull;

    private string DescribeRate() =>
        $"at most {InFull.BeamsPerSecond:0.#} beams a second at {BaudRate} baud, sent in full";

    private string DescribeCommands()
    {
        var broker = settings.Mqtt.Embedded ? "the embedded broker" : "the broker";
        var security = settings.Mqtt.UsesTls ? ", with TLS" : "";
        return $"beam/{settings.Controller.Id}/steer on {broker} at {settings.Mqtt.Address}{security}";
    }

    private string DescribeArray()
    {
        var frequency = Units.FormatFrequency(_tables.Design.FrequencyHz);
        return $"{settings.Controller.ArrayPath}: {_tables.Ports} ports, designed for {frequency}";
    }

    private string DescribeProfile()
    {
        var profile = _tables.Profile;
        var amplitudes = profile.Gain is { } gain ? $"{gain.Bits}-bit gain" : "taper in the feed network";
        return $"{profile.Name}: {profile.Phase.Bits}-bit phase words, {amplitudes}";
    }

    private string DescribeWire()
    {
        if (localLink is IioLink)
            return $"IIO attributes, {_tables.Wiring.Channels} channels";

        var staging = HasLine && Cost.StagedBytes is { } bytes ? $"; the bridge must stage {bytes} bytes" : "";
        return $"{_tables.Profile.Wire.Name}, {_tables.Wiring.Channels} channels{DescribeSelects()}{staging}";
    }

    private string DescribeSelects()
    {
        if (_tables.Profile.Wire is not SpiWire wire)
            return "";

        var count = wire.SelectsOf(_tables.Wiring.Part(WidestPart))[^1] + 1;
        return wire.HasLatchEnables && count > 1
            ? $" on {count} latch enables, which must rest low"
            : $" on {count} select(s)";
    }

    private string DescribeLink()
    {
        if (localLink is not null)
            return localLink.Description;

        var frontEnd = settings.FrontEnd;
        if (frontEnd.UsedParts.Count > 0)
        {
            var ways = frontEnd.UsedParts.Select(part =>
                part.IsOverMqtt(frontEnd.Link) ? $"MQTT {part.Name}" : part.SerialPort
            );
            var parts = ways.Zip(_ranges, (way, range) => $"{way} ({range.Count} channels)");
            return $"{_ranges.Length} part(s): {string.Join(", ", parts)}";
        }

        return frontEnd.Link == LinkKind.Serial ? $"Serial, {frontEnd.SerialPort}" : frontEnd.Link.ToString();
    }

    private string DescribeBytes() =>
        $"{Cost.BytesOut} out in {Cost.Frames} frame(s) of at most {largestPayload} payload bytes, "
        + $"{Cost.BytesBack} back"
        + (_ranges.Length > 1 ? ", for the largest part" : "");
}
