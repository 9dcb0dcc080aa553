namespace BeamController.Formats;

/// <summary>
/// The step between reading a file and writing a design: it runs the synthesis that a description asks for. Nothing in
/// this folder reads or writes JSON.
/// </summary>
internal static class Designer
{
    public static DesignResult Design(ArrayDescription description, DesignOptions options)
    {
        if (description.Synthesis is not { } synthesis)
            return new DesignResult(description.Design, Report: null);
        var result = synthesis.Place.Blame(() => synthesis.Method.Synthesise(description.Design, options));
        return result with { Design = result.Design with { Tapers = description.Design.Tapers } };
    }
}
