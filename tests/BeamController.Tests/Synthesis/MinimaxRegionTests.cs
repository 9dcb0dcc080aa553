namespace BeamController.Tests.Synthesis;

/// <summary>Holds minimax designs over regions against the plain sum of their weights.</summary>
public sealed class MinimaxRegionTests : IDisposable
{
    private const string Profile = "generic-6bit-attenuator";
    private const string Panel = "'kind': 'rectangular', 'columns': 4, 'rows': 4, 'spacingWavelengths': 0.5";
    private const string Beam = "'scanAnglesDeg': [20], 'mainLobeHalfWidthDeg': 40, 'minGainDbi': 8";
    private const string Visible = "'regions': 'visible'";

    private readonly Scratch _scratch = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_square_panel_lies_between_Dolphs_line_and_Baklanovs_panel()
    {
        // Along an axis a panel is a line, so it cannot beat Dolph's line with the same main lobe. Baklanov's pattern
        // is T6(x0 cos(pi u / 2) cos(pi v / 2)), whose main lobe is widest along the diagonals.
        const double HalfWidthDeg = 28;
        var edgeRad = Math.PI / 2 * Math.Sin(Slow.Radians(HalfWidthDeg));
        static double LevelDb(double x0) => -Slow.Db(Math.Cosh(6 * Math.Acosh(x0)));
        var dolphDb = LevelDb(1 / Math.Cos(edgeRad));
        var baklanovDb = LevelDb(1 / Math.Pow(Math.Cos(edgeRad / Math.Sqrt(2)), 2));
        var array = new AntennaArray(ArrayLayout.Rectangular(7, 7, 0.5, 0.5));
        var problem = new MinimaxProblem(array, Slow.C, 0, HalfWidthDeg)
        {
            Regions = [MinimaxProblem.Everywhere],
            StepDeg = 4,
        };

        var figures = ScanFigures.Of(problem, MinimaxSynthesis.Solve(problem).Weights);

        Assert.InRange(figures.GridLobeDbi - figures.GainDbi, dolphDb, baklanovDb);
        Assert.InRange(figures.HighestLobeDbi - figures.GainDbi, dolphDb, baklanovDb + 0.5);
    }

    [Theory]
    [InlineData(Panel, 90)]
    [InlineData("'kind': 'circular', 'count': 9, 'radiusM': 0.02", 90)]
    [InlineData("'kind': 'file', 'path': 'cube.csv', 'unit': 'mm'", 180)]
    public void The_reported_lobe_is_the_highest_between_the_points_of_a_coarse_grid(string layout, double mostThetaDeg)
    {
        _scratch.Write("cube.csv", "x,y,z\n0,0,0\n20,0,0\n0,20,0\n20,20,0\n0,0,20\n20,0,20\n0,20,20\n20,20,20\n");
        var document = Load(layout, $"{Beam}, {Visible}, 'scanPhiDeg': 50, 'stepDeg': 20");

        var beam = Assert.Single(document.Design.Beams);
        Assert.Equal(0, beam.Direction.Value.DegreesTo(Direction.FromThetaPhiDeg(20, 50)), 1e-9);
        var highestDbi = HighestDbi(document, at => IsSideLobe(document, at), mostThetaDeg);
        Assert.InRange(Figure(document, "highestLobeDbi"), highestDbi - 1e-6, highestDbi + 0.2);
    }

    [Fact]
    public void Lobes_count_only_in_the_regions_and_troughs_hold()
    {
        var document = Load(
            Panel,
            $$"""
            {{Beam}}, 'stepDeg': 3, 'regions': [{'uMin': -1, 'uMax': 1, 'vMin': 0, 'vMax': 1}],
            'troughs': [{'u': -0.6, 'v': -0.5, 'radius': 0.1, 'levelDb': -45}]
            """
        );

        var lobeDbi = Figure(document, "highestLobeDbi");
        var troughDbi = Figure(document, "gainDbi") - 45;
        Assert.Equal(lobeDbi, HighestDbi(document, at => at.V >= 0 && IsSideLobe(document, at)), 0.2);
        Assert.True(HighestDbi(document, at => IsSideLobe(document, at)) > lobeDbi + 3);
        Assert.Equal(troughDbi, HighestDbi(document, at => double.Hypot(at.U + 0.6, at.V + 0.5) <= 0.1), 0.5);

        var beam = document.Design.Beams[0];
        var mask = ((MinimaxMethod)document.Method).RegionMaskOf(beam);
        Assert.Equal(Figure(document, "gridLobeDbi"), mask.At(Direction.FromUV(-0.5, 0.5)).UpperDb, 1e-6);
        Assert.Equal(troughDbi, mask.At(Direction.FromUV(-0.6, -0.5)).UpperDb, 1e-6);
        Assert.Equal(double.PositiveInfinity, mask.At(Direction.FromUV(0, -0.9)).UpperDb);
        Assert.Equal(double.PositiveInfinity, mask.At(Direction.FromUV(0.3, 0.1)).UpperDb);
    }

    [Fact]
    public void A_saved_design_is_reviewed_given_words_and_steered()
    {
        var made = Load(
            Panel,
            $"{Visible}, 'scanAnglesDeg': [20, 20], 'scanPhiDeg': [0, 90], 'mainLobeHalfWidthDeg': 40, "
                + "'minGainDbi': 8, 'stepDeg': 5"
        );
        var path = _scratch.At("saved.json");
        made.Save(path, DesignMetrics.Of(made.Design));

        var options = new DesignOptions { Profile = Repo.Profile(Profile) };
        var reviewed = ArrayFile.Load(path, new DesignOptions()).Reviewed(options);

        Assert.Empty(_warnings);
        Assert.Equal(Figure(made, "highestLobeDbi"), Figure(reviewed, "highestLobeDbi"), 1e-3);
        Assert.Equal(Figure(made, "highestLobeDbi"), Figure(reviewed, "wordsHighestLobeDbi"), 1.5);
        Assert.All(reviewed.Design.Beams, beam => Assert.NotNull(beam.PhaseWords));

        using var rig = new LoopRig(new SteeringTables(reviewed.Design, Repo.Profile(Profile)));
        rig.Send("""{"thetaDeg": 20.3, "phiDeg": 90}""");
        Assert.Equal("scan+20phi+90", Assert.Single(rig.Results).Stored.Name);
    }

    [Fact]
    public void A_panel_without_regions_is_told_of_them_and_has_no_mask_over_them()
    {
        var document = Load(Panel, Beam);

        Assert.Contains(_warnings, warning => warning.Contains("\"regions\": \"visible\""));
        Assert.Null(((MinimaxMethod)document.Method).RegionMaskOf(document.Design.Beams[0]));
    }

    [Theory]
    [InlineData(Panel, "'regions': 'all'", "visible")]
    [InlineData(Panel, "'scanPhiDeg': 10", "scanPhiDeg: belongs to")]
    [InlineData(Panel, Visible + ", 'cut': {'sweep': 'angleDeg'}", "cut: does not go with")]
    [InlineData(Panel, Visible + ", 'fieldOfViewDeg': 60", "fieldOfViewDeg: does not go with")]
    [InlineData(Panel, Visible + ", 'troughs': [{'fromDeg': 50, 'toDeg': 60, 'levelDb': 40}]", "in place of fromDeg")]
    [InlineData(Panel, "'troughs': [{'u': 0.9, 'v': 0, 'radius': 0.1, 'levelDb': 40}]", "needs \"regions\"")]
    [InlineData(Panel, "'regions': [{'u': 1.5, 'v': 0, 'radius': 0.1}]", "Move it into view")]
    [InlineData(Panel, "'regions': [{'thetaDeg': 20, 'phiDeg': 0, 'radiusDeg': 9}]", "Widen the regions")]
    [InlineData(Panel, Visible + ", 'views': [{'scanAnglesDeg': [120]}]", "behind the flat array")]
    [InlineData(Panel, Visible + ", 'stepDeg': 0.01", "Use a longer stepDeg")]
    [InlineData("'kind': 'circular', 'count': 1000, 'radiusM': 0.5", Visible, "limit for 1000 ports")]
    [InlineData("'kind': 'rectangular', 'columns': 51, 'rows': 50, 'spacingM': 0.015", Visible, "at most 2500")]
    [InlineData("'kind': 'linear', 'count': 8, 'spacingM': 0.015", Visible, "Remove the regions")]
    public void What_cannot_be_designed_is_refused_with_the_remedy(string layout, string members, string words)
    {
        var refusal = Assert.Throws<InputException>(() => Load(layout, $"{Beam}, {members}"));

        Assert.Contains(words, refusal.Message);
    }

    private static bool IsSideLobe(DesignDocument document, Direction at) =>
        at.DegreesTo(document.Design.Beams[0].Direction.Value) >= 40;

    private static double Figure(DesignDocument document, string key)
    {
        var table = document.Report.Sets;
        return (double)table.Columns.Zip(table.Rows[0]).Single(cell => cell.First.Key == key).Second;
    }

    /// <summary>Returns the first set's highest level in some directions, which are tried a degree apart.</summary>
    private static double HighestDbi(DesignDocument document, Func<Direction, bool> counts, double mostThetaDeg = 90)
    {
        IReadOnlyList<Vector3D> positions = document.Design.Layout.Positions;
        var weights = document.Design.Beams[0].Weights();
        var magnitudes =
            from thetaDeg in Slow.Steps(0, mostThetaDeg, 1)
            from phiDeg in Slow.Steps(0, 359, 1)
            where counts(Direction.FromThetaPhiDeg(thetaDeg, phiDeg))
            select Slow.Field(positions, weights, 10e9, thetaDeg, phiDeg).Magnitude;
        return Slow.Db(magnitudes.Max());
    }

    private DesignDocument Load(string layout, string members)
    {
        var text = $$"""'layout': { {{layout}} }, 'synthesis': {'method': 'minimax', {{members}} }""";
        var path = _scratch.ArrayPath(text.Replace('\'', '"'));
        return ArrayFile.Load(path, new DesignOptions { Warn = _warnings.Add });
    }
}
