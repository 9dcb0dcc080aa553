using System.Collections.Immutable;
using System.Numerics;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>One beam at one frequency, with the fields that a plot shows of it.</summary>
/// <param name="Name">The stored set's name, or null for closed-form steering.</param>
/// <param name="Quantised">The field of the hardware's words, or null without a profile.</param>
/// <param name="Mask">The mask that the stored set was made for, where that lies along a cut.</param>
internal sealed record PlottedBeam(string? Name, Direction Aim, FarField Ideal, FarField? Quantised, CutMask? Mask)
{
    /// <summary>Gets the mask that the stored set was made for, where that lies over two angles.</summary>
    public RegionMask? Regions { get; init; }

    /// <summary>Gets by how many dB the field lies above the scale of its mask's levels.</summary>
    public double FieldAboveMaskDb { get; init; }

    /// <summary>
    /// Returns the beam at each frequency, choosing between stored sets and closed-form phases as the controller does.
    /// With neither a direction nor a name, it is the first stored beam, or else the beam at boresight.
    /// </summary>
    /// <param name="frequenciesHz">The frequencies, or none for the design's or all of the stored beam's.</param>
    public static PlottedBeam[] Choose(
        DesignDocument document,
        SteeringTables? tables,
        Direction? direction,
        string? name,
        double[] frequenciesHz
    )
    {
        var design = document.Design;
        if (direction is null)
            name ??= design.Beams.FirstOrDefault()?.Name;
        else if (design.DirectionToleranceDeg is { } toleranceDeg)
            name = NameOfNearest(design, direction.Value, toleranceDeg);

        if (name is null)
        {
            var aim = direction ?? design.Layout.Broadside;
            return [.. frequenciesHz.DefaultIfEmpty(design.FrequencyHz).Select(hz => Steered(design, tables, aim, hz))];
        }

        var named = FindNamed(design, name);
        var method = document.Method;
        var indices = frequenciesHz.Length == 0 ? named.Indices : frequenciesHz.Select(hz => IndexAt(named, hz));
        return [.. indices.Select(index => Stored(design, tables, index, method))];
    }

    /// <summary>Returns a beam that is no plain pencil and no stored set, at one frequency.</summary>
    public static PlottedBeam Of(
        FormedBeam formed,
        ArrayDesign design,
        SteeringTables? tables,
        Direction aim,
        double frequencyHz
    )
    {
        var quantised = tables is null ? null : Levelled(tables, formed.OfWords!, formed.Amplitudes, frequencyHz);
        return new PlottedBeam(Name: null, aim, design.FieldOf(formed.Ideal, frequencyHz), quantised, Mask: null);
    }

    /// <summary>Returns the beam with some elements dead. The others' weights stay as they were.</summary>
    public PlottedBeam Without(IReadOnlySet<int> deadElements)
    {
        FarField Damaged(FarField field)
        {
            var portsPerElement = field.Array.Element.PortsPerElement;
            Complex[] weights =
            [
                .. field.Weights.Select((weight, port) => deadElements.Contains(port / portsPerElement) ? 0 : weight),
            ];
            if (Array.TrueForAll(weights, weight => weight == 0))
                throw new InputException("No element is left that radiates. Name fewer in --failed.");
            return new FarField(field.Array, weights, field.FrequencyHz);
        }

        if (deadElements.Count == 0)
            return this;
        return this with { Ideal = Damaged(Ideal), Quantised = Quantised is null ? null : Damaged(Quantised) };
    }

    /// <summary>
    /// Returns the beam with its fields scaled, so that their power is the gain over an isotropic radiator.
    /// </summary>
    /// <remarks>That is the directivity for isotropic elements, and at most the directivity for cosine ones.</remarks>
    public PlottedBeam InDbi()
    {
        static double ScaleOf(FarField field)
        {
            var drivePower = field.Weights.Sum(weight => Math.Pow(weight.Magnitude, 2));
            if (!field.Array.IsIsotropic && field.Array.Element is not CosineElement)
                return 1 / Math.Sqrt(drivePower);

            PlotBudget.RequireAffordable(RadiatedPower.EstimateTerms(field), "Leave out --dbi.");
            var radiatedPower = RadiatedPower.Total(field.Quickened()) / (4 * Math.PI);
            return 1 / Math.Sqrt(field.Array.IsIsotropic ? radiatedPower : Math.Max(radiatedPower, drivePower));
        }

        static FarField Scaled(FarField field, double scale) =>
            new(field.Array, [.. field.Weights.Select(weight => scale * weight)], field.FrequencyHz);

        var idealScale = ScaleOf(Ideal);
        return this with
        {
            Ideal = Scaled(Ideal, idealScale),
            Quantised = Quantised is null ? null : Scaled(Quantised, ScaleOf(Quantised)),
            FieldAboveMaskDb = FieldAboveMaskDb + Units.AmplitudeToDb(idealScale),
        };
    }

    private static string NameOfNearest(ArrayDesign design, Direction aim, double toleranceDeg)
    {
        var defaultView = StoredBeamSearch.DefaultView(design.Beams);
        var views = StoredBeamSearch.ByView(design.Beams, design.Layout);
        var candidates = views.FirstOrDefault(view => view.Key == defaultView);
        if (candidates?.FindNearest(aim, frequencyHz: null) is { } nearest && nearest.IsWithin(toleranceDeg))
            return design.Beams[nearest.Index].Name;

        throw new InputException(
            Invariant($"No stored set lies within {toleranceDeg} degrees of that direction. ")
                + "Name one with --beam; 'beamctl design' lists them."
        );
    }

    private static StoredBeamGroup FindNamed(ArrayDesign design, string name)
    {
        var groups = StoredBeamSearch.ByName(design.Beams, design.Layout);
        if (groups.FirstOrDefault(group => group.Key == name) is { } named)
            return named;

        string[] known = [.. groups.Select(group => Spelling.Printable(group.Key)).Distinct()];
        var remedy =
            known.Length == 0 ? "This design has no stored beams; give a direction." : Spelling.Suggest(name, known);
        throw new InputException($"--beam: there is no beam {Spelling.Quote(name)}. {remedy}");
    }

    private static int IndexAt(StoredBeamGroup named, double frequencyHz)
    {
        if (named.FindAt(frequencyHz) is { } index)
            return index;

        var stored = named.Beams.Select(beam => Units.FormatFrequency(beam.FrequencyHz));
        throw new InputException(
            $"--frequency: {Spelling.Quote(named.Key)} has no set at {Units.FormatFrequency(frequencyHz)}. "
                + $"It has: {string.Join(", ", stored)}."
        );
    }

    private static PlottedBeam Steered(ArrayDesign design, SteeringTables? tables, Direction aim, double frequencyHz)
    {
        if (design.Layout.IsFlat && aim.W < 0)
            throw new InputException("--theta lies behind this flat array. Stay within 90 degrees.");

        design.RequireFieldToward(aim, frequencyHz);
        var ideal = design.SteeredField(aim, frequencyHz);
        var quantised = tables is null ? null : QuantisedField(tables, aim, frequencyHz);
        return new PlottedBeam(Name: null, aim, ideal, quantised, Mask: null);
    }

    private static FarField QuantisedField(SteeringTables tables, Direction aim, double frequencyHz)
    {
        var words = tables.CreateWords();
        var isInReach = tables.Steer(aim, frequencyHz, words);
        if (!isInReach)
            throw new InputException("The delay lines are too short for this direction. Stay nearer to boresight.");
        return QuantisedField(tables, words, tables.Design.Amplitudes, frequencyHz);
    }

    /// <summary>Returns the field of words on the scale of these amplitudes, less what levelling costs.</summary>
    private static FarField QuantisedField(
        SteeringTables tables,
        BeamWords words,
        ImmutableArray<double> amplitudes,
        double frequencyHz
    ) => Levelled(tables, tables.Model.Weights(words, amplitudes.AsSpan(), frequencyHz), amplitudes, frequencyHz);

    private static FarField Levelled(
        SteeringTables tables,
        Complex[] weights,
        ImmutableArray<double> amplitudes,
        double frequencyHz
    )
    {
        var levellingDb = Levelling.Of(tables.Model, amplitudes, frequencyHz)?.LossDb ?? 0;
        var scale = Units.DbToAmplitude(-levellingDb);
        return tables.Design.FieldOf([.. weights.Select(weight => scale * weight)], frequencyHz);
    }

    private static PlottedBeam Stored(ArrayDesign design, SteeringTables? tables, int index, SynthesisMethod? method)
    {
        var beam = design.Beams[index];
        var ideal = design.FieldOf(beam.Weights(), beam.FrequencyHz);
        var quantised = tables is null
            ? null
            : QuantisedField(tables, tables.Sets[index].Words, beam.Amplitudes, beam.FrequencyHz);
        var maskedSets = (method as MultiFrequencyMethod)?.Sets ?? [];
        var masked = maskedSets.FirstOrDefault(set => set.Name == beam.Name && set.FrequencyHz == beam.FrequencyHz);
        var aim = beam.Direction ?? design.Layout.Broadside;
        var plotted = new PlottedBeam(beam.Name, aim, ideal, quantised, masked?.Mask as CutMask);
        if (method is not MinimaxMethod minimax)
            return plotted with { Regions = masked?.Mask as RegionMask };

        // A minimax mask is in dBi, which is the field of weights of unit power.
        var drivePowerDb = Units.PowerToDb(beam.Amplitudes.Sum(amplitude => amplitude * amplitude));
        return plotted with { Regions = minimax.RegionMaskOf(beam), FieldAboveMaskDb = drivePowerDb };
    }
}
