using System.Text.Json;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>
/// A shape stretched to a length, in the terms of an array file. The design and the file are both made from it, and
/// reading the file gives that design to the last bit.
/// </summary>
internal sealed class ProposedArray(Shape shape, double lengthWavelengths, double frequencyHz, Specification wanted)
{
    private double WavelengthM => Units.WavelengthM(frequencyHz);

    /// <summary>Gets the spacing of a periodic array, or the least spacing of an aperiodic one.</summary>
    private double SpacingWavelengths => lengthWavelengths / (shape.Size - 1);

    private GaussianSource Source => new(shape.Sigma / lengthWavelengths);

    // In a density-tapered array the Gaussian sets the positions, not the amplitudes.
    private bool HasGaussianTaper => shape.Family != Family.DensityTapered && shape.Sigma > 0;

    /// <summary>Returns the design that reading the array file would give.</summary>
    /// <exception cref="InputException">No array file can hold this frequency or length.</exception>
    public ArrayDesign ToDesign()
    {
        RequireWithinFileLimits();
        var layout = CreateLayout();
        var amplitudes = shape.Family switch
        {
            Family.Chebyshev => Tapers.Chebyshev(layout, shape.SideLobeLevelDb),
            Family.Taylor => Tapers.Taylor(layout, shape.SideLobeLevelDb, shape.Nbar),
            _ when HasGaussianTaper => Tapers.Gaussian(layout, Source, frequencyHz),
            _ => Tapers.Uniform(layout),
        };
        return new ArrayDesign(frequencyHz, layout, amplitudes);
    }

    /// <summary>Returns the array file, in UTF-8.</summary>
    public byte[] ToFile() => [.. JsonFile.Write(Write), (byte)'\n'];

    private void RequireWithinFileLimits()
    {
        if (FileLimits.ComplaintAboutFrequency(frequencyHz, Invariant($"{frequencyHz}")) is { } complaint)
            throw new InputException($"The frequency {complaint}");

        // A periodic array's file gives its spacing, and any other gives its whole length.
        var statedWavelengths = shape.HasEqualGaps ? SpacingWavelengths : lengthWavelengths;
        var mostWavelengths = FileLimits.MaxLengthIn(WavelengthM);
        if (statedWavelengths > mostWavelengths)
        {
            throw new InputException(
                Invariant($"The array needs a length of {statedWavelengths:G6} wavelengths, ")
                    + Invariant($"and at this frequency an array file holds at most {mostWavelengths:G6}. ")
                    + "Give a higher frequency or a wider beam."
            );
        }
    }

    private ArrayLayout CreateLayout()
    {
        var lengthM = lengthWavelengths * WavelengthM;
        var spacingM = SpacingWavelengths * WavelengthM;
        switch (shape.Family)
        {
            case Family.Periodic or Family.Chebyshev or Family.Taylor:
                return ArrayLayout.Linear(shape.Size, spacingM);

            case Family.DensityTapered:
                // The length goes through metres, as a file's does, so that both round alike.
                var positions = DensityTaper.Positions(Source, shape.Size, lengthM / WavelengthM);
                return ArrayLayout.OnXAxis(positions.Select(position => position * WavelengthM));

            default:
                var positionsM = AperiodicPositions.Create(lengthM, spacingM, shape.Distribution, shape.Alpha);
                return ArrayLayout.OnXAxis(positionsM);
        }
    }

    private void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("formatVersion", ArrayFile.FormatVersion);
        json.WriteString("description", AdviceNames.Describe(wanted));
        json.WriteNumber("frequencyHz", frequencyHz);
        WriteLayout(json);
        if (HasGaussianTaper)
            WriteGaussianTaper(json);
        else if (shape.Family is Family.Chebyshev or Family.Taylor)
            WriteLevelTaper(json);
        json.WriteEndObject();
    }

    private void WriteLayout(Utf8JsonWriter json)
    {
        json.WriteStartObject("layout");
        switch (shape.Family)
        {
            case Family.Periodic or Family.Chebyshev or Family.Taylor:
                json.WriteString("kind", "linear");
                json.WriteNumber("count", shape.Size);
                json.WriteNumber("spacingWavelengths", SpacingWavelengths);
                break;

            case Family.DensityTapered:
                json.WriteString("kind", "density-tapered");
                json.WriteNumber("count", shape.Size);
                json.WriteNumber("sourceLengthWavelengths", lengthWavelengths);
                json.WriteNumber("sigmaRadPerWavelength", Source.SigmaRadPerWavelength);
                break;

            default:
                json.WriteString("kind", "aperiodic");
                json.WriteNumber("apertureWavelengths", lengthWavelengths);
                json.WriteNumber("minSpacingWavelengths", SpacingWavelengths);
                json.WriteNumber("alpha", shape.Alpha);
                json.WriteString("distribution", AdviceNames.Of(shape.Distribution));
                break;
        }

        json.WriteEndObject();
    }

    private void WriteLevelTaper(Utf8JsonWriter json)
    {
        json.WriteStartObject("taper");
        json.WriteString("kind", AdviceNames.Of(shape.Family));
        json.WriteNumber("sideLobeLevelDb", shape.SideLobeLevelDb);
        if (shape.Family == Family.Taylor)
            json.WriteNumber("nbar", shape.Nbar);
        json.WriteEndObject();
    }

    private void WriteGaussianTaper(Utf8JsonWriter json)
    {
        json.WriteStartObject("taper");
        json.WriteString("kind", "gaussian");
        json.WriteNumber("sigmaRadPerWavelength", Source.SigmaRadPerWavelength);
        json.WriteEndObject();
    }
}
