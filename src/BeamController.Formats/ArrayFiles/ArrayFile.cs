using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Formats;

/// <summary>Reads an array file, or a saved design in its place.</summary>
public static class ArrayFile
{
    public const int FormatVersion = 1;

    internal const double MaxLengthM = 1e7;

    /// <param name="warn">Hears of what was read but looks doubtful.</param>
    /// <exception cref="InputException">The message names the file, the line, the field and the remedy.</exception>
    public static ArrayDesign Read(string path, Action<string>? warn = null) => Read(JsonFile.Read(path), warn ?? (_ => { }));

    internal static ArrayDesign Read(JsonField root, Action<string> warn)
    {
        if (root.Optional("elements") is not null && root.Optional("layout") is null)
            return DesignFile.Read(root);
        if (root.Optional("phase") is not null)
            throw root.Error("this is a hardware profile. Give an array file or a saved design here.");

        root.Allowing("$schema", "formatVersion", "description", "frequencyHz", "layout", "taper").RequireFormatVersion(FormatVersion);
        var frequencyHz = root["frequencyHz"].Frequency();
        var layout = new LayoutSection(root["layout"], Units.WavelengthM(frequencyHz), warn).Read();
        var amplitudes = root.Optional("taper") is { } taper ? TaperSection.Read(taper, layout, frequencyHz) : Tapers.Uniform(layout);
        return root.Blame(() => new ArrayDesign(frequencyHz, layout, amplitudes));
    }
}
