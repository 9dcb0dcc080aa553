namespace BeamController.Analysis;

/// <summary>Says what the horizontal and the vertical axis of a layout's plot show.</summary>
internal enum LayoutView
{
    /// <summary>The elements all lie along x, so the vertical axis is free to show their amplitudes.</summary>
    AlongX,

    XY,
    XZ,
    YZ,

    /// <summary>A cylinder is cut open and laid flat, with the angle about its axis across.</summary>
    AboutZ,
    AboutX,
    AboutY,
}
