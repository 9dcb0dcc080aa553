namespace BeamController.Formats;

/// <summary>Says what a column of a positions file holds. An array file's "columns" lists these names.</summary>
internal enum PositionRole
{
    Ignore,
    Index,
    Name,
    X,
    Y,
    Z,

    /// <summary>The column is true for an element that is off.</summary>
    Flag,

    /// <summary>The column is true for an element that is on.</summary>
    Enabled,
    Latitude,
    Longitude,

    /// <summary>This and the next two are the parts of the vector along which an element faces.</summary>
    Nx,
    Ny,
    Nz,
}
