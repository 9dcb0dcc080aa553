using BeamController.Analysis;

namespace BeamController.Meters;

/// <summary>Reads the power that the array receives from a source, or sends toward it.</summary>
internal interface IMeter : IAsyncDisposable
{
    /// <summary>Gets what messages call the meter.</summary>
    string Description { get; }

    /// <summary>Returns a new level, in dB on any scale.</summary>
    /// <exception cref="IOException">The meter gave none.</exception>
    Task<double> ReadDbAsync(AirSource source, double frequencyHz, CancellationToken cancellation);
}
