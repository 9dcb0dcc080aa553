namespace BeamController.Analysis;

/// <summary>
/// Names a kind of flat array that the advice weighs. Each is spelled as its layout is in an array file.
/// </summary>
internal enum PanelFamily
{
    Rectangular,
    Triangular,
    Sunflower,
}
