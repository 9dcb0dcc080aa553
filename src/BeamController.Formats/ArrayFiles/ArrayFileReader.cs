using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Formats;

/// <summary>
/// The first step from a file to a design: it checks an array file or a saved design, and describes what that asks for.
/// No optimiser runs here; <see cref="Designer"/> does that.
/// </summary>
internal static class ArrayFileReader
{
    private static readonly string[] Keys =
    [
        "$schema",
        "formatVersion",
        "description",
        "frequencyHz",
        "layout",
        "element",
        "feed",
        "taper",
        "tapers",
        "synthesis",
    ];

    public static ArrayDescription Read(JsonField root, Action<string> warn)
    {
        // A saved design holds its sets already. Its "synthesis" is read only when they are judged or plotted.
        if (FileKinds.IsSavedDesign(root))
            return new ArrayDescription(DesignFileReader.Read(root, warn), Synthesis: null);
        if (FileKinds.IsProfile(root))
            throw root.Error("this is a hardware profile. Give an array file or a saved design here.");

        root.Allowing(Keys).RequireFormatVersion(ArrayFile.FormatVersion);
        var frequencyHz = root["frequencyHz"].Frequency();
        var layout = new LayoutSection(root["layout"], Units.WavelengthM(frequencyHz), warn).Read();
        var array = ElementSection.Read(root.Optional("element"), layout, frequencyHz, warn);
        array = FacingSection.Apply(root["layout"], array, warn);
        layout = array.Layout;

        // Pattern files are opened at once, so that their faults show. A synthesis opens them at its own frequencies.
        var synthesis = root.Optional("synthesis");
        if (synthesis is null && array.Element is PatternElement patterns)
            patterns.Load(frequencyHz);

        double[]? taper = null;
        if (root.Optional("taper") is { } taperSection)
            taper = array.OnFirstPorts(TaperSection.Read(taperSection, layout, frequencyHz));

        var amplitudes = taper ?? array.OnFirstPorts(Tapers.Uniform(layout));
        var closedForm = root.Blame(() =>
            new ArrayDesign(frequencyHz, array, amplitudes) { Feed = FeedSection.Read(root, layout) }
        );
        closedForm = TaperSection.WithNamed(closedForm, root);
        if (synthesis is null)
            return new ArrayDescription(closedForm, Synthesis: null);

        var method = synthesis.Blame(() => SynthesisSection.Read(synthesis, closedForm, taper));
        return new ArrayDescription(closedForm, new SynthesisRequest(method, synthesis.Place));
    }
}
