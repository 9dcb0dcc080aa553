using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Formats;

/// <summary>Tabulates the shipped arrays and profiles. No synthesis runs for that.</summary>
internal static class ShippedSummary
{
    public static ReportTable OfArrays() =>
        ReportTable.Of(
            Shipped.Arrays.Names.Select(ReadArray),
            (new("name", "Array"), array => array.Name),
            (new("layout", "Layout"), array => array.Root.Optional("layout")?["kind"].Text),
            (new("elementCount", "Elements"), array => array.Design.Layout.Count),
            (new("frequencyHz", "Frequency"), array => array.Design.FrequencyHz),
            (new("taper", "Taper"), array => array.Root.Optional("taper")?["kind"].Text),
            (new("synthesis", "Stored sets"), array => array.Root.Optional("synthesis")?["method"].Text),
            (new("description", Title: null), array => array.Root.Optional("description")?.Text)
        );

    public static ReportTable OfProfiles() =>
        ReportTable.Of(
            Shipped.Profiles.Names.Select(ReadProfile),
            (new("name", "Profile"), profile => profile.Name),
            (new("phaseStates", "Phase states"), profile => profile.Hardware.Phase.StateCount),
            (new("gainRangeDb", "Gain range (dB)", Decimals: 1), profile => profile.Hardware.Gain?.RangeDb),
            (new("band", "Band"), profile => profile.Hardware.Band?.ToString()),
            (new("wire", "Wire"), profile => profile.Hardware.Wire.Name),
            (new("description", Title: null), profile => profile.Root.Optional("description")?.Text)
        );

    private static (string Name, JsonField Root, ArrayDesign Design) ReadArray(string name)
    {
        // No file of the user's has an empty path, so one that happens to have the same name is passed over.
        var root = Shipped.Arrays.Read(name, path: "");
        return (name, root, ArrayFileReader.Read(root, warn: _ => { }).Design);
    }

    private static (string Name, JsonField Root, HardwareProfile Hardware) ReadProfile(string name)
    {
        var root = Shipped.Profiles.Read(name, path: "");
        return (name, root, ProfileFile.Read(root));
    }
}
