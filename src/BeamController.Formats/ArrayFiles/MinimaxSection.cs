using System.Text.Json;
using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Formats;

/// <summary>
/// Reads a "synthesis" whose method is minimax. An instance reads one of its "views", which takes what it does not give
/// from the section itself. A section without views is its own only view.
/// </summary>
internal sealed class MinimaxSection(JsonField synthesis, JsonField view, AntennaArray array)
{
    private const int MostViews = 100;
    private const int MostTroughs = 100;
    private const string DefaultName = "scan";
    private const double DefaultToleranceDeg = 1;
    private const double LargestGainDbi = 100;
    private const double FinestStepDeg = 1e-3;
    private const double CoarsestStepDeg = 45;
    private const double CoarsestDefaultStepDeg = 0.5;

    /// <summary>A lobe is about 60 degrees over the aperture in wavelengths, and this gives it ten samples.</summary>
    private const double DefaultStepDegTimesWavelengths = 6;

    /// <summary>Over regions the points go as the square, so a lobe gets only eight samples in each angle.</summary>
    private const double RegionStepDegTimesWavelengths = 7;

    private static readonly string[] ViewKeys =
    [
        "name",
        "scanAnglesDeg",
        "mainLobeHalfWidthDeg",
        "fieldOfViewDeg",
        "regions",
        "scanPhiDeg",
        "stepDeg",
        "form",
        "minGainDbi",
        "maxPortAmplitudes",
        "troughs",
    ];

    /// <inheritdoc cref="SynthesisSection.Read"/>
    public static MinimaxMethod ReadMethod(JsonField synthesis, ArrayDesign design, double[]? taper)
    {
        if (taper is not null)
            throw synthesis.Error("minimax chooses the amplitudes itself. Remove the taper.");

        synthesis.Allowing(["method", "frequenciesHz", "cut", "directionToleranceDeg", "views", .. ViewKeys]);
        var sets = ReadSets(synthesis, design);
        RefuseRepeats(synthesis, sets);
        var toleranceDeg = synthesis.Optional("directionToleranceDeg")?.Number(0, 180) ?? DefaultToleranceDeg;
        return new MinimaxMethod(sets, toleranceDeg);
    }

    private static List<MinimaxSet> ReadSets(JsonField synthesis, ArrayDesign design)
    {
        const int MostSets = StoredSetFields.MostSets;
        var views = synthesis.Optional("views")?.Items(1, MostViews).Select(view => view.Allowing(ViewKeys));
        var readers = (views ?? [synthesis]).Select(view => new MinimaxSection(synthesis, view, design.Array));

        // Reading stops at the first set too many, however many more the section asks for.
        var sets = readers.SelectMany(reader => reader.ReadView(design.FrequencyHz)).Take(MostSets + 1).ToList();
        if (sets.Count > MostSets)
            throw synthesis.Error(Invariant($"views times scan angles times frequencies may be at most {MostSets}."));
        return sets;
    }

    private static void RefuseRepeats(JsonField synthesis, List<MinimaxSet> sets)
    {
        var alike = sets.GroupBy(set => (set.Name, set.Problem.FrequencyHz));
        if (alike.FirstOrDefault(group => group.Count() > 1) is { } repeated)
        {
            throw synthesis.Error(
                $"the beam {Spelling.Quote(repeated.Key.Name)} is asked for twice. "
                    + "Give each view its own name, and each scan angle once."
            );
        }
    }

    /// <summary>Reads a trough's level, which is negative, and what it is relative to.</summary>
    private static (double LevelDb, bool IsRelativeToBeam) ReadLevel(JsonField trough, MinimaxForm form)
    {
        var (key, level) = trough.OneOf("levelDb", "depthDb");
        var isRelativeToBeam = key == "levelDb";
        if (isRelativeToBeam && form == MinimaxForm.ReferencePort)
        {
            throw level.Error(
                "is relative to the main beam, which the reference-port form does not fix. "
                    + "Give depthDb, under the other side lobes."
            );
        }

        return (-level.DbDown(0, ArrayQuantities.DeepestSideLobeDb), isRelativeToBeam);
    }

    private static Trough ReadTrough(JsonField trough, MinimaxForm form)
    {
        if (trough.Has("radius") || trough.Has("uMin") || trough.Has("radiusDeg"))
            throw trough.Error("a disc, a box or a cone needs \"regions\". Add those, or give fromDeg and toDeg.");

        trough.Allowing("fromDeg", "toDeg", "levelDb", "depthDb", "scanAnglesDeg");
        var (levelDb, isRelativeToBeam) = ReadLevel(trough, form);
        var fromDeg = trough["fromDeg"].AngleDeg();
        var toDeg = trough["toDeg"].Number(fromDeg, fromDeg + 360);
        return new Trough(fromDeg, toDeg, levelDb, isRelativeToBeam);
    }

    /// <summary>Reads a trough over a region, and returns null if it holds only at other frequencies.</summary>
    private static RegionTrough? ReadRegionTrough(JsonField trough, MinimaxForm form, MinimaxRegions shapes)
    {
        if (trough.Has("fromDeg"))
            throw trough.Error("with \"regions\", a trough is a disc, a box or a cone. Give one in place of fromDeg.");

        var shape = shapes.ReadShape(trough, "levelDb", "depthDb", "scanAnglesDeg");
        var (levelDb, isRelativeToBeam) = ReadLevel(trough, form);
        return shape is null ? null : new RegionTrough(shape, levelDb, isRelativeToBeam);
    }

    /// <summary>Returns one scan angle's value, from a field with one for all or a list with one for each.</summary>
    private static JsonField AtScan(JsonField field, int scan, int scans) =>
        field.Kind == JsonValueKind.Array ? field.Items(scans, scans)[scan] : field;

    private static double DefaultRegionStepDeg(Vector3D extentWavelengths)
    {
        var longestSide = Math.Max(extentWavelengths.X, Math.Max(extentWavelengths.Y, extentWavelengths.Z));
        return RegionStepDegTimesWavelengths / SearchAxis.LobesPerRadian(longestSide);
    }

    private static double ReadGainDbi(JsonField gain) => gain.Number(-LargestGainDbi, LargestGainDbi);

    /// <summary>Yields a set for each scan angle and frequency, one at a time, so that the limit can stop it.</summary>
    private IEnumerable<MinimaxSet> ReadView(double designHz)
    {
        var frequenciesHz = StoredSetFields.ReadFrequencies(synthesis, designHz);
        var viewName = Optional("name") is { } given ? StoredSetFields.ReadName(given) : DefaultName;
        var scansDeg = StoredSetFields.ReadScanDeg(Required("scanAnglesDeg"));
        var form = Optional("form")?.Choice<MinimaxForm>() ?? MinimaxForm.Gain;
        if (form == MinimaxForm.ReferencePort && view.Optional("minGainDbi") is { } unused)
            throw unused.Error("belongs to the gain form. Remove it, or set \"form\": \"gain\".");

        for (var scan = 0; scan < scansDeg.Length; scan++)
        {
            var name = StoredSetFields.NameAt(viewName, scansDeg[scan]);
            var phi = Optional("scanPhiDeg");
            var phiDeg = phi is null ? 0 : AtScan(phi, scan, scansDeg.Length).AngleDeg();

            // With a phi for each scan angle, the same theta may come twice.
            if (phi?.Kind == JsonValueKind.Array)
                name = StoredSetFields.NameAt($"{name}phi", phiDeg);

            foreach (var frequencyHz in frequenciesHz)
            {
                var common = ReadProblem(form, scansDeg, scan, frequencyHz);
                var problem = Optional("regions") is { } regions
                    ? OverRegions(common, regions, phiDeg, frequenciesHz)
                    : OnCut(common);
                yield return new MinimaxSet(name, viewName, problem);
            }
        }
    }

    /// <summary>Reads what a problem along a cut and one over regions have in common.</summary>
    private MinimaxProblem ReadProblem(MinimaxForm form, double[] scansDeg, int scan, double frequencyHz)
    {
        JsonField AtThisScan(string key) => AtScan(Required(key), scan, scansDeg.Length);

        var halfWidthDeg = AtThisScan("mainLobeHalfWidthDeg").Positive(180);
        return new MinimaxProblem(array, frequencyHz, scansDeg[scan], halfWidthDeg)
        {
            Form = form,
            MinGainDbi = form == MinimaxForm.Gain ? ReadGainDbi(AtThisScan("minGainDbi")) : null,
            MaxPortAmplitudes = ReadAmplitudeCaps(),
        };
    }

    private MinimaxProblem OnCut(MinimaxProblem problem)
    {
        if (Optional("scanPhiDeg") is { } phi)
            throw phi.Error("belongs to a design over \"regions\". Add those, or turn the plane with a thetaDeg cut.");

        var cut = synthesis.Optional("cut") is { } given ? CutSection.Read(given) : new Cut(Sweep.AngleDeg);
        return problem with
        {
            Cut = cut,
            FieldOfViewDeg = ReadFieldOfViewDeg(cut),
            StepDeg = ReadStepDeg() ?? DefaultStepDeg(problem.FrequencyHz),
            Troughs = [.. TroughsAt(problem.ScanDeg).Select(trough => ReadTrough(trough, problem.Form))],
        };
    }

    private MinimaxProblem OverRegions(MinimaxProblem problem, JsonField regions, double phiDeg, double[] frequenciesHz)
    {
        if (synthesis.Optional("cut") is { } cut)
            throw cut.Error("does not go with \"regions\". Remove it, and give the plane of the scan as scanPhiDeg.");
        if (Optional("fieldOfViewDeg") is { } fieldOfView)
            throw fieldOfView.Error("does not go with \"regions\". Remove it, and give the view as a cone among them.");

        var scanPlane = new Cut(Sweep.ThetaDeg, phiDeg);
        if (array.Layout.IsFlat && scanPlane.At(problem.ScanDeg).W < 0)
        {
            throw Required("scanAnglesDeg")
                .Error(Invariant($"{problem.ScanDeg} is behind the flat array. Keep theta between -90 and 90."));
        }

        var shapes = new MinimaxRegions(array.Layout, frequenciesHz, problem.FrequencyHz);
        var troughs = TroughsAt(problem.ScanDeg).Select(trough => ReadRegionTrough(trough, problem.Form, shapes));
        return problem with
        {
            Cut = scanPlane,
            Regions = shapes.Read(regions),
            StepDeg = ReadStepDeg() ?? DefaultRegionStepDeg(problem.ExtentWavelengths),
            RegionTroughs = [.. troughs.OfType<RegionTrough>()],
        };
    }

    private double? ReadStepDeg() => Optional("stepDeg")?.Number(FinestStepDeg, CoarsestStepDeg);

    private double DefaultStepDeg(double frequencyHz)
    {
        var stepDeg = DefaultStepDegTimesWavelengths * Units.WavelengthM(frequencyHz) / array.Layout.ExtentM.Length;
        return Math.Min(CoarsestDefaultStepDeg, stepDeg);
    }

    /// <summary>Reads a field of view that is given as [from, to], or as one angle to either side of zero.</summary>
    private (double From, double To) ReadFieldOfViewDeg(Cut cut)
    {
        if (Optional("fieldOfViewDeg") is not { } field)
        {
            if (cut.Sweep == Sweep.PhiDeg)
                throw synthesis["cut"].Error("a phiDeg cut needs \"fieldOfViewDeg\": [from, to].");
            return (-90, 90);
        }

        if (field.Kind == JsonValueKind.Array)
        {
            var ends = field.Items(2, 2);
            var fromDeg = ends[0].AngleDeg();
            return (fromDeg, ends[1].Number(fromDeg, fromDeg + 360));
        }

        var halfDeg = field.Positive(180);
        return (-halfDeg, halfDeg);
    }

    private double?[] ReadAmplitudeCaps()
    {
        if (Optional("maxPortAmplitudes") is not { } list)
            return [null];

        var caps = list.Items();
        var portsPerElement = array.Element.PortsPerElement;
        if (caps.Count != portsPerElement && caps.Count != array.PortCount)
        {
            throw list.Error(
                Invariant($"give one for each of an element's {portsPerElement} port(s), ")
                    + Invariant($"or for all {array.PortCount}; null for no cap.")
            );
        }

        return [.. caps.Select(cap => cap.Kind == JsonValueKind.Null ? (double?)null : cap.Number(least: 0))];
    }

    /// <summary>Returns the troughs that list this scan angle, or that list none.</summary>
    private IEnumerable<JsonField> TroughsAt(double scanDeg)
    {
        var troughs = Optional("troughs")?.Items(0, MostTroughs) ?? [];
        return troughs.Where(trough => trough.Optional("scanAnglesDeg")?.Numbers().Contains(scanDeg) ?? true);
    }

    private JsonField? Optional(string key) => view.Optional(key) ?? synthesis.Optional(key);

    /// <summary>Returns a field of the view or the section. If both lack it, the error names the view.</summary>
    private JsonField Required(string key) => Optional(key) ?? view[key];
}
