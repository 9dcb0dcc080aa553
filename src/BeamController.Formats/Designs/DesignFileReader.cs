using System.Collections.Immutable;
using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>Reads a saved design, as <see cref="DesignFile"/> writes it or as a user has edited it.</summary>
internal static class DesignFileReader
{
    private static readonly string[] Keys =
    [
        "$schema",
        "formatVersion",
        "description",
        "frequencyHz",
        "grid",
        "element",
        "feed",
        "elements",
        "tapers",
        "beams",
        "directionToleranceDeg",
        "wordsSearchedFor",
        "synthesis",
        "metrics",
    ];

    public static ArrayDesign Read(JsonField root, Action<string> warn)
    {
        root.Allowing(Keys).RequireFormatVersion(DesignFile.FormatVersion);
        var elements = root["elements"].Items(1, ArrayLayout.MaxElements);
        GridSize? grid = root.Optional("grid") is { } size ? ReadGrid(size) : null;
        var layout = root.Blame(() => new ArrayLayout(elements.Select(ReadElement), grid));
        var frequencyHz = root["frequencyHz"].Frequency();
        var array = ElementSection.Read(root.Optional("element"), layout, frequencyHz, warn);

        FacingSection.WarnOfSavedWithoutNormals(array, warn);
        var portsPerElement = array.Element.PortsPerElement;
        double[] amplitudes = [.. elements.SelectMany(element => ReadPortAmplitudes(element, portsPerElement))];
        var design = root.Blame(() => new ArrayDesign(frequencyHz, array, amplitudes));
        return TaperSection.WithNamed(design, root) with
        {
            Beams = ReadBeams(root, array.PortCount),
            Feed = FeedSection.Read(root, layout),
            DirectionToleranceDeg = root.Optional("directionToleranceDeg")?.Number(0, 180),
            WordsSearchedFor = root.Optional("wordsSearchedFor") is { } hardware ? ReadIdentity(hardware) : null,
        };
    }

    private static GridSize ReadGrid(JsonField grid)
    {
        grid.Allowing("columns", "rows");
        var columns = grid["columns"].Integer(1, ArrayLayout.MaxElements);
        var rows = grid["rows"].Integer(1, ArrayLayout.MaxElements);
        return new GridSize(columns, rows);
    }

    private static Element ReadElement(JsonField element)
    {
        element.Allowing("xM", "yM", "zM", "nx", "ny", "nz", "amplitude", "otherPortAmplitudes", "name", "off");
        var positionM = element.PositionM();
        var name = element.Optional("name")?.String();
        var isOff = element.Optional("off")?.Boolean() ?? false;
        var hasNormal = element.Has("nx") || element.Has("ny") || element.Has("nz");
        Vector3D? normal = hasNormal
            ? new Vector3D(element["nx"].Number(), element["ny"].Number(), element["nz"].Number())
            : null;
        return new Element(positionM, name, isOff) { Normal = normal };
    }

    private static IEnumerable<double> ReadPortAmplitudes(JsonField element, int portsPerElement)
    {
        var otherPorts = portsPerElement - 1;
        var others = otherPorts > 0 ? element["otherPortAmplitudes"].Items(otherPorts, otherPorts) : [];
        return others.Prepend(element["amplitude"]).Select(amplitude => amplitude.Number(least: 0));
    }

    private static ImmutableArray<StoredBeam> ReadBeams(JsonField root, int ports)
    {
        var beams = new List<StoredBeam>();
        var taken = new HashSet<(string Name, double FrequencyHz)>();
        foreach (var field in root.Optional("beams")?.Items() ?? [])
        {
            var beam = ReadBeam(field, ports);
            var isNewSet = taken.Add((beam.Name, beam.FrequencyHz));
            if (!isNewSet)
                throw field.Error("another set has this name and frequency. Keep one.");
            beams.Add(beam);
        }

        return [.. beams];
    }

    private static StoredBeam ReadBeam(JsonField beam, int ports)
    {
        IReadOnlyList<JsonField> PerPort(string key) => beam[key].Items(ports, ports);

        beam.Allowing("name", "view", "frequencyHz", "thetaDeg", "phiDeg", "amplitudes", "phasesDeg", "phaseWords");
        ImmutableArray<double> amplitudes = [.. PerPort("amplitudes").Select(item => item.Number(least: 0))];
        if (amplitudes.Max() == 0)
            throw beam["amplitudes"].Error("are all zero, so this set would radiate nothing.");

        var name = StoredSetFields.ReadName(beam["name"]);
        var frequencyHz = beam["frequencyHz"].Frequency();
        ImmutableArray<double> phasesDeg = [.. PerPort("phasesDeg").Select(item => item.Number())];
        return new StoredBeam(name, frequencyHz, amplitudes, phasesDeg)
        {
            View = beam.Optional("view") is { } view ? StoredSetFields.ReadName(view) : null,
            Direction = beam.Has("thetaDeg") ? beam.ThetaPhi() : null,
            PhaseWords = beam.Has("phaseWords") ? [.. PerPort("phaseWords").Select(ReadWord)] : null,
        };
    }

    private static ushort ReadWord(JsonField word) => (ushort)word.Integer(0, ushort.MaxValue);

    private static HardwareIdentity ReadIdentity(JsonField hardware)
    {
        hardware.Allowing("profile", "fingerprint");
        return new HardwareIdentity(hardware["profile"].String(), hardware["fingerprint"].String());
    }
}
