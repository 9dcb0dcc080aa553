using System.Text;
using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Formats;

/// <summary>Reads an array file's "taper".</summary>
internal static class TaperSection
{
    /// <summary>The keys of a Gaussian source, which a density-tapered layout has too.</summary>
    public static readonly string[] GaussianKeys = ["sigmaRadPerWavelength", "beamwidthDeg", "levelDb"];

    private const double DefaultBeamwidthLevelDb = 3;
    private const double ShallowestBeamwidthLevelDb = 0.01;
    private const double DeepestBeamwidthLevelDb = 300;
    private const double LargestSigmaRadPerWavelength = 1000;
    private const int DefaultNbar = 4;
    private const int LargestNbar = 100;
    private const int MostNamedTapers = 32;

    /// <summary>Returns an amplitude for each element.</summary>
    public static double[] Read(JsonField taper, ArrayLayout layout, double frequencyHz) =>
        taper.Blame(() => ReadByKind(taper, layout, frequencyHz));

    /// <summary>Returns a design with the named tapers of its file, if that has any.</summary>
    public static ArrayDesign WithNamed(ArrayDesign design, JsonField root)
    {
        var members = root.Optional("tapers")?.Members() ?? [];
        if (members.Count > MostNamedTapers)
            throw root["tapers"].Error(Invariant($"has {members.Count} tapers. Give at most {MostNamedTapers}."));

        var tapers = design.Tapers;
        foreach (var taper in members)
        {
            if (taper.IsNamed(Taper.UniformName))
            {
                throw taper.Error(
                    "this name is taken by the taper that every array has. Remove it, or choose another."
                );
            }

            if (Encoding.UTF8.GetByteCount(taper.Key!) is 0 or > StoredBeam.MaxNameBytes)
                throw taper.Error(Invariant($"a taper's name must have 1 to {StoredBeam.MaxNameBytes} bytes."));

            tapers = tapers.SetItem(
                taper.Key!,
                [.. design.Array.OnFirstPorts(Read(taper, design.Layout, design.FrequencyHz))]
            );
        }

        return design with
        {
            Tapers = tapers,
        };
    }

    /// <summary>Reads a Gaussian source, given by its sigma or by its beam's width at some level.</summary>
    public static GaussianSource ReadGaussianSource(JsonField section)
    {
        var (key, width) = section.OneOf("sigmaRadPerWavelength", "beamwidthDeg");
        var level = section.Optional("levelDb");
        if (key == "beamwidthDeg")
        {
            var beamwidthDeg = width.Positive(180);
            var levelDb = level?.DbDown(ShallowestBeamwidthLevelDb, DeepestBeamwidthLevelDb) ?? DefaultBeamwidthLevelDb;
            return GaussianSource.FromBeamwidth(beamwidthDeg, levelDb);
        }

        if (level is not null)
            throw level.Error("goes with beamwidthDeg, not with sigmaRadPerWavelength. Remove it.");
        return new GaussianSource(width.Positive(LargestSigmaRadPerWavelength));
    }

    private static double[] ReadByKind(JsonField taper, ArrayLayout layout, double frequencyHz) =>
        taper["kind"].Choice("uniform", "gaussian", "chebyshev", "taylor", "circular-taylor", "list") switch
        {
            "uniform" => ReadUniform(taper, layout),
            "gaussian" => ReadGaussian(taper, layout, frequencyHz),
            "chebyshev" => ReadChebyshev(taper, layout),
            "taylor" => ReadTaylor(taper, layout, Tapers.Taylor),
            "circular-taylor" => ReadTaylor(taper, layout, Tapers.CircularTaylor),
            _ => ReadList(taper, layout),
        };

    private static double[] ReadUniform(JsonField taper, ArrayLayout layout)
    {
        taper.Allowing("kind");
        return Tapers.Uniform(layout);
    }

    private static double[] ReadGaussian(JsonField taper, ArrayLayout layout, double frequencyHz)
    {
        taper.Allowing(["kind", .. GaussianKeys]);
        return Tapers.Gaussian(layout, ReadGaussianSource(taper), frequencyHz);
    }

    private static double[] ReadChebyshev(JsonField taper, ArrayLayout layout)
    {
        taper.Allowing("kind", "sideLobeLevelDb");
        return Tapers.Chebyshev(layout, taper["sideLobeLevelDb"].SideLobeLevelDb());
    }

    private static double[] ReadTaylor(
        JsonField taper,
        ArrayLayout layout,
        Func<ArrayLayout, double, int, double[]> method
    )
    {
        taper.Allowing("kind", "sideLobeLevelDb", "nbar");
        var sideLobeLevelDb = taper["sideLobeLevelDb"].SideLobeLevelDb();
        var nbar = taper.Optional("nbar")?.Integer(1, LargestNbar) ?? DefaultNbar;
        return method(layout, sideLobeLevelDb, nbar);
    }

    private static double[] ReadList(JsonField taper, ArrayLayout layout)
    {
        taper.Allowing("kind", "amplitudes");
        var amplitudes = taper["amplitudes"].Items(layout.Count, layout.Count).Select(item => item.Number(least: 0));
        return Tapers.Normalised([.. amplitudes]);
    }
}
