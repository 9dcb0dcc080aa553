using System.Text.Json;
using System.Text.Json.Serialization;
using BeamController.Arrays;
using BeamController.Formats;

namespace BeamController.Analysis;

/// <summary>
/// Keeps a calibration's readings as lines of JSON: a header, and then one line for each reading as it is taken. A last
/// line that was cut short is left out, so nothing that was whole is ever lost.
/// </summary>
internal static class ReadingsFile
{
    private const int NewestVersion = 1;
    private const long MostBytes = 1L << 30;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        NumberHandling = JsonNumberHandling.Strict,
    };

    /// <summary>Writes a file anew, whole, and returns the stream to which further readings are added.</summary>
    public static FileStream Start(string path, SavedReadings saved)
    {
        SourceLine LineOf(AirSource source) =>
            new(
                source.Direction.ThetaDeg,
                source.Direction.PhiDeg,
                source.PositionM is { } at ? [at.X, at.Y, at.Z] : null
            );

        var plan = saved.Plan;
        var header = new HeaderLine(
            NewestVersion,
            saved.Board,
            saved.ElementsOff,
            [.. plan.Sources.Select(LineOf)],
            plan.FrequenciesHz,
            plan.ReadingsPerChannel,
            saved.FoundBeam
        );
        using var content = new MemoryStream();
        content.Write(Line(header));
        foreach (var reading in saved.Readings)
            content.Write(Line(reading));
        TextFile.WriteWhole(path, content.GetBuffer().AsSpan(0, (int)content.Length));
        return new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
    }

    public static void Add(FileStream file, AirReading reading) => file.Write(Line(reading));

    /// <exception cref="InputException">The message names the file and the line.</exception>
    public static SavedReadings Read(string path, Action<string> warn)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: there is no such file of readings. Check its name.");
        if (new FileInfo(path).Length > MostBytes)
            throw new InputException($"{path}: a file of readings may have at most 1 GiB. Check its name.");

        var lines = File.ReadLines(path).Index().Where(line => !string.IsNullOrWhiteSpace(line.Item)).ToList();
        if (lines.Count > 1 && !lines[^1].Item.TrimEnd().EndsWith('}'))
        {
            warn($"{path}: its last line was cut short, and is left out.");
            lines.RemoveAt(lines.Count - 1);
        }

        var header = Parse<HeaderLine>(path, lines.FirstOrDefault((0, "")));
        var plan = ToPlan(header)
            ?? throw Error(path, lines[0].Index, "this header is not one that this release of beamctl writes");
        AirReading ToReading((int Index, string Text) line)
        {
            var reading = Parse<AirReading>(path, line);
            var fits =
                reading.Stage >= 0
                && reading.Stage < plan.Stages
                && Math.Abs(reading.LevelDb) <= SavedReadings.MostLevelDb;
            return fits ? reading : throw Error(path, line.Index, "this reading's stage or level is out of range");
        }

        return new SavedReadings(
            header.Board,
            header.ElementsOff,
            plan,
            header.FoundBeam,
            [.. lines.Skip(1).Select(ToReading)]
        );
    }

    private static AirPlan? ToPlan(HeaderLine header)
    {
        AirSource ToSource(SourceLine line) =>
            line.PositionM is [var x, var y, var z]
                ? AirSource.At(new Vector3D(x, y, z))
                : new AirSource(Direction.FromThetaPhiDeg(line.ThetaDeg, line.PhiDeg));

        var hasSources = header.Sources.Length > 0 && !header.Sources.Contains(null);
        var hasFrequencies =
            header.FrequenciesHz is [> 0, ..]
            && header.FrequenciesHz.SequenceEqual(header.FrequenciesHz.Distinct().Order());
        var hasCount =
            header.ReadingsPerChannel is >= AirPlan.LeastReadingsPerChannel and <= AirPlan.MostReadingsPerChannel;
        if (header.FormatVersion != NewestVersion || !hasSources || !hasFrequencies || !hasCount)
            return null;
        return new AirPlan(Array.ConvertAll(header.Sources, ToSource), header.FrequenciesHz, header.ReadingsPerChannel);
    }

    private static byte[] Line<T>(T value) => [.. JsonSerializer.SerializeToUtf8Bytes(value, Options), (byte)'\n'];

    private static T Parse<T>(string path, (int Index, string Text) line)
    {
        const string Complaint = "this is no line of a file of readings";
        try
        {
            return JsonSerializer.Deserialize<T>(line.Text, Options) ?? throw Error(path, line.Index, Complaint);
        }
        catch (JsonException)
        {
            throw Error(path, line.Index, Complaint);
        }
    }

    private static InputException Error(string path, int index, string complaint) =>
        new(
            Invariant(
                $"{path}, line {index + 1}: {complaint}. Give the file that 'beamctl calibrate --over-the-air' wrote."
            )
        );

    private sealed record SourceLine(double ThetaDeg, double PhiDeg, double[]? PositionM = null);

    private sealed record HeaderLine(
        int FormatVersion,
        string Board,
        int[] ElementsOff,
        SourceLine[] Sources,
        double[] FrequenciesHz,
        int ReadingsPerChannel,
        string? FoundBeam = null
    );
}
