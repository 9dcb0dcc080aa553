using System.Collections.Immutable;
using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Hardware;

/// <summary>A taper that commands can name.</summary>
/// <param name="amplitudes">Each port's amplitude. For the design's own taper, it is the design's very array.</param>
/// <param name="canBeSet">
/// Whether the hardware can make it, which without a gain control holds only for its own.
/// </param>
internal sealed class Taper(string name, ImmutableArray<double> amplitudes, bool canBeSet)
{
    public const string UniformName = "uniform";

    // Two tapers are the same where they agree to this share of their peaks.
    private const double Tolerance = 1e-6;

    public string Name => name;

    public ImmutableArray<double> Amplitudes => amplitudes;

    public bool CanBeSet => canBeSet;

    /// <summary>Returns the uniform taper and the design's named ones, with its failed elements left out.</summary>
    /// <exception cref="InputException">A taper is not one amplitude of zero or more for each port.</exception>
    public static Taper[] AllOf(ArrayDesign design, bool hasGain)
    {
        Taper Create(string name, IReadOnlyList<double> given)
        {
            if (given.Count != design.Array.PortCount || !given.All(part => double.IsFinite(part) && part >= 0))
            {
                throw new InputException(
                    $"The taper {Spelling.Quote(name)} needs an amplitude of 0 or more for each port."
                );
            }

            ImmutableArray<double> working = [.. given.Select((part, port) => design.Array.IsOff(port) ? 0 : part)];
            if (IsDesigns(working.AsSpan(), design))
                return new Taper(name, design.Amplitudes, canBeSet: true);
            return new Taper(name, working, canBeSet: hasGain && working.Max() > 0);
        }

        var uniform = Create(UniformName, design.Array.OnFirstPorts(Tapers.Uniform(design.Layout)));
        var named = design.Tapers.Select(taper => Create(taper.Key, taper.Value));
        return [.. named.Append(uniform).DistinctBy(taper => taper.Name)];
    }

    /// <summary>Returns whether amplitudes are the design's own, on any scale. It does not allocate.</summary>
    public static bool IsDesigns(ReadOnlySpan<double> amplitudes, ArrayDesign design)
    {
        var ownPeak = 0.0;
        var designPeak = 0.0;
        for (var port = 0; port < amplitudes.Length; port++)
        {
            ownPeak = Math.Max(ownPeak, design.Array.IsOff(port) ? 0 : amplitudes[port]);
            designPeak = Math.Max(designPeak, design.Amplitudes[port]);
        }

        for (var port = 0; port < amplitudes.Length; port++)
        {
            var agrees = Math.Abs(amplitudes[port] / ownPeak - design.Amplitudes[port] / designPeak) < Tolerance;
            if (!agrees && !design.Array.IsOff(port))
                return false;
        }

        return true;
    }
}
