using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Formats;

/// <summary>Reads a hardware profile.</summary>
public static class ProfileFile
{
    /// <summary>The newest "formatVersion" that this release reads.</summary>
    public const int FormatVersion = 1;

    private const int MostProfilesInChain = 8;

    private static readonly string[] Keys =
    [
        "$schema",
        "formatVersion",
        "name",
        "description",
        "extends",
        "sources",
        "unconfirmed",
        "phase",
        "gain",
        "band",
        "wire",
        "wiring",
        "baudRate",
        "iio",
    ];

    /// <summary>Reads a profile. It takes each section that it lacks from the profile that it extends.</summary>
    /// <param name="path">
    /// A file, or the name of a shipped profile, such as "generic-6bit". A file of that name wins.
    /// </param>
    /// <exception cref="InputException">The message names the file, the line, the field and the remedy.</exception>
    public static HardwareProfile Read(string path) => Read(Shipped.Profiles.Read(path));

    /// <summary>
    /// Returns the sense that a profile states, or null for one that has none, as delay lines do not.
    /// </summary>
    internal static PhaseSense? SenseOf(string path) =>
        PhaseOf(ReadChain(Shipped.Profiles.Read(path), Shipped.Profiles)).Optional("sense")?.Choice<PhaseSense>();

    internal static HardwareProfile Read(JsonField root) => Read(root, Shipped.Profiles);

    /// <summary>Reads a profile whose "extends" may name one of <paramref name="shipped"/>.</summary>
    internal static HardwareProfile Read(JsonField root, Shipped shipped)
    {
        var chain = ReadChain(root, shipped);
        JsonField? Nearest(string key) => chain.FirstOrDefault(file => file.Has(key))?[key];
        JsonField Required(string key) => Nearest(key) ?? root[key];

        var notes = new List<string>();
        var phase = PhaseSection.Read(PhaseOf(chain), notes.Add);
        var gain = ReadGain(Nearest("gain"), notes.Add);
        var wire = WireSection.Read(Required("wire"), phase, gain);

        // The sources are for people. They are checked, but not kept.
        _ = ReadTextsOfAll(chain, "sources");
        return new HardwareProfile(root["name"].String(), phase)
        {
            Gain = gain,
            Band = ReadBand(Nearest("band")),
            Unconfirmed = [.. ReadTextsOfAll(chain, "unconfirmed")],
            Notes = notes,
            Wire = wire,
            Wiring = ReadWiring(Nearest("wiring"), wire),
            BaudRate = Nearest("baudRate")?.Integer(SerialOptions.LowestBaudRate, SerialOptions.HighestBaudRate),
            Iio = ReadIio(chain, notes.Add),
        };
    }

    /// <summary>Returns the profile, the one that it extends, and so on.</summary>
    private static List<JsonField> ReadChain(JsonField root, Shipped shipped)
    {
        var chain = new List<JsonField>();
        for (var file = root; file is not null; file = ReadExtended(file, shipped))
        {
            if (FileKinds.IsArrayOrSavedDesign(file))
                throw file.Error("this is an array file. Give a hardware profile here.");
            file.Allowing(Keys).RequireFormatVersion(FormatVersion);

            chain.Add(file);
            if (chain.Count > MostProfilesInChain)
            {
                var complaint = Invariant(
                    $"leads round in a circle, or through more than {MostProfilesInChain} profiles."
                );
                throw root["extends"].Error(complaint);
            }
        }

        return chain;
    }

    private static JsonField? ReadExtended(JsonField file, Shipped shipped)
    {
        if (file.Optional("extends") is not { } name)
            return null;
        return name.Blame(() => shipped.Read(name.String(), name.FilePath()));
    }

    /// <summary>Reads a list of texts from every profile of the chain that has it.</summary>
    private static string[] ReadTextsOfAll(List<JsonField> chain, string key)
    {
        var items = chain.SelectMany(file => file.Optional(key)?.Items() ?? []);
        return [.. items.Select(item => item.String())];
    }

    /// <summary>
    /// Returns the nearest phase section. One that has only a sense takes the rest from the profile below.
    /// </summary>
    private static JsonField PhaseOf(List<JsonField> chain)
    {
        JsonField[] sections = [.. chain.Where(file => file.Has("phase")).Select(file => file["phase"])];
        if (sections.Length == 0)
            return chain[0]["phase"];

        var whole = Array.Find(sections, section => !IsSenseAlone(section)) ?? sections[0];
        if (whole == sections[0])
            return whole;

        var sense = sections[0].Allowing("sense")["sense"];
        if (!whole.Has("sense"))
            throw sense.Error("the extended profile's phase has no sense to swap. Give a whole phase section.");

        var merged = whole.Without("sense");
        merged.Children.Add(sense);
        return merged;
    }

    private static bool IsSenseAlone(JsonField phase) => phase.Has("sense") && !phase.Has("kind") && !phase.Has("bits");

    /// <summary>
    /// Reads the attributes, each key from the nearest profile that has it. The driver's angles are those of the
    /// profile that first named the driver, so that measured states above it still reach the same words.
    /// </summary>
    private static IioProfile? ReadIio(List<JsonField> chain, Action<string> warn)
    {
        var first = chain.FindLastIndex(file => file.Has("iio"));
        if (first < 0)
            return null;

        var hasPhase = chain[first..].Exists(file => file.Has("phase"));
        var labels = PhaseOf(hasPhase ? chain[first..] : chain);
        var replacesTable = chain.Skip(first + 1).Any(file => file.Optional("phase")?.Has("states") == true);
        if (replacesTable && chain[first].Optional("phase") is { } own && !IsSenseAlone(own))
        {
            warn(
                "{phaseDeg} writes the angles of this profile's own phase section, and not those of the one that it "
                    + "extends. If they are measured, put the iio section into a profile below this one."
            );
        }

        return IioSection.Read([.. chain.Where(file => file.Has("iio")).Select(file => file["iio"])], labels);
    }

    private static GainControl? ReadGain(JsonField? gain, Action<string> warn) =>
        gain is null ? null : GainSection.Read(gain, warn);

    private static Chip[]? ReadWiring(JsonField? wiring, WireFormat wire) =>
        wiring is null ? null : WiringSection.Read(wiring, wire as SpiWire);

    private static FrequencyBand? ReadBand(JsonField? band)
    {
        if (band is null)
            return null;

        band.Allowing("minHz", "maxHz");
        var minHz = band["minHz"].Frequency();
        var maxHz = band["maxHz"].Number(least: minHz);
        return new FrequencyBand(minHz, maxHz);
    }
}
