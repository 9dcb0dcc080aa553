using System.Numerics;
using BeamController.Analysis;

namespace BeamController.Tests.Arrays;

public sealed class CurvedArrayTests : IDisposable
{
    private const double FrequencyHz = 10e9;
    private const string Cosine = """ "element": {"kind": "cosine", "exponent": 1.5} """;
    private const string Cylinder = """
        "layout": {"kind": "cylindrical", "columns": 16, "rows": 4, "radiusWavelengths": 1.3,
            "spacingWavelengths": 0.5}
        """;
    private const string Ring = """ "layout": {"kind": "circular", "count": 16, "radiusWavelengths": 1.3} """;
    private const string FromFile = """ "layout": {"kind": "file", "path": "positions.csv", "unit": "wavelengths"} """;

    private readonly Scratch _scratch = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_cylinder_sums_each_elements_cosine_about_its_own_normal()
    {
        var design = Load($"{Cylinder}, {Cosine}");
        var random = new Random(1);
        Complex[] weights = [.. design.Amplitudes.Select(_ => new Complex(random.NextDouble(), random.NextDouble()))];
        var field = design.FieldOf(weights, FrequencyHz);
        var rows = new PortFields(design.Array, FrequencyHz);

        for (var trial = 0; trial < 50; trial++)
        {
            var direction = Direction.FromThetaPhiDeg(random.Between(0, 180), random.Between(0, 360));
            var slow = SlowCylinder(design, weights, direction);
            Assert.InRange((field.At(direction) - slow).Magnitude, 0, 1e-9);
            Assert.InRange((rows.Toward(direction).Dot(SplitVector.From(weights)) - slow).Magnitude, 0, 1e-9);
        }
    }

    [Theory]
    [InlineData("x,y,z", true)]
    [InlineData("x,y,z,nx,ny,nz", false)]
    [InlineData("X,Y,Z,Normal X,normal_y,zNormal", false)]
    public void A_cylinder_from_a_file_points_at_the_horizon(string header, bool isWarnedOf)
    {
        var columns = header.Split(',').Length;
        string Row(Vector3D at) =>
            string.Join(
                ',',
                new[] { at.X + 3, at.Y, at.Z, at.X, at.Y, 0 }
                    .Take(columns)
                    .Select(value => Invariant($"{value:0.0000}"))
            );
        _scratch.Write(
            "positions.csv",
            string.Join('\n', Lattices.Cylindrical(16, 4, 1.3, 0.5).Positions.Select(Row).Prepend(header))
        );
        var design = Load($"{FromFile}, {Cosine}");
        var aim = Direction.FromThetaPhiDeg(90, 45);
        var metrics = PatternMetrics.Measure(design.SteeredField(aim, FrequencyHz));

        Assert.InRange(metrics.Peak.DegreesTo(aim), 0, 0.05);
        Assert.InRange(metrics.SideLobeLevelDb.Value, -16, -10);
        Assert.Equal(
            isWarnedOf,
            _warnings.Exists(warning => warning.Contains("taken to face outward", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("x,y,nx,ny\n0,0,1,0", "each of nx, ny and nz")]
    [InlineData("x,y,nx,ny,nz\n0,0,0,0,1\n1,0,0,0,0", "line 3")]
    public void Half_a_normal_or_one_without_length_is_refused(string table, string complaint)
    {
        _scratch.Write("positions.csv", table);
        Assert.Contains(complaint, Assert.Throws<InputException>(() => Load(FromFile)).Message);
    }

    [Fact]
    public void A_curved_layout_of_no_known_shape_is_warned_of()
    {
        _scratch.Write("positions.csv", "x,y,z\n0,0,0\n1,0,0.5\n0,1,0.7\n1,1,0\n2,0.3,1.5\n0.4,2,0.1");
        Assert.Null(Load($"{FromFile}, {Cosine}").Layout.Facing);
        Assert.Contains("nx, ny and nz", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("""{"kind": "isotropic"}""", "", false)]
    [InlineData("""{"kind": "cosine"}""", "", true)]
    [InlineData("""{"kind": "cosine"}""", """, "facing": "boresight" """, false)]
    [InlineData("""{"kind": "isotropic"}""", """, "facing": "outward" """, true)]
    public void A_ring_faces_outward_where_its_elements_have_a_front(string element, string facing, bool facesOutward)
    {
        var design = Load($"{Ring.Replace("}", facing + "}", StringComparison.Ordinal)}, \"element\": {element}");
        var weights = design.SteeredWeights(Direction.FromThetaPhiDeg(90, 10), FrequencyHz);
        Assert.Equal(facesOutward ? 8 : 16, weights.Count(weight => weight != 0));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_patchs_file_turns_as_a_vector_and_a_monopoles_stays_upright(bool isPatch)
    {
        // The patch is a Huygens source along its y axis, so on the ring it is polarised along z.
        string Row(double thetaDeg, double phiDeg)
        {
            var (sin, cos) = Math.SinCos(Slow.Radians(phiDeg));
            var size = (1 + Math.Cos(Slow.Radians(thetaDeg))) / 2;
            var (eTheta, ePhi) = isPatch ? (size * sin, size * cos) : (Math.Sin(Slow.Radians(thetaDeg)), 0);
            return Invariant($"{thetaDeg},{phiDeg},{eTheta},0,{ePhi},0");
        }

        var rows = Slow.Steps(0, 180, 5).SelectMany(theta => Slow.Steps(0, 355, 5).Select(phi => Row(theta, phi)));
        _scratch.Write(
            "pattern.csv",
            string.Join('\n', rows.Prepend("theta,phi,re(Etheta),im(Etheta),re(Ephi),im(Ephi)"))
        );
        var array = Load(
            $$""" {{Ring}}, "element": {"kind": "files", "paths": ["pattern.csv"], "includesPosition": false} """
        ).Array;

        // Port 15 stands on +x.
        var reference = array.FieldOf(15, Direction.FromThetaPhiDeg(90, 0), FrequencyHz);
        for (var port = 0; port < 16; port++)
        {
            var expected = isPatch ? (1 + Math.Cos(Slow.Radians(22.5 * (port + 1) - 30))) / 2 : 1;
            var field = array.FieldOf(port, Direction.FromThetaPhiDeg(90, 30), FrequencyHz);
            Assert.InRange((field / reference - expected).Magnitude, 0, 0.01);
        }
    }

    [Fact]
    public void A_saved_design_keeps_its_normals()
    {
        var document = ArrayFile.Load(_scratch.ArrayPath($"{Cylinder}, {Cosine}"), new DesignOptions());
        document.Save(_scratch.At("saved.json"), DesignMetrics.Of(document.Design));
        Assert.Equal<Element>(
            document.Design.Layout.Elements,
            ArrayFile.Read(_scratch.At("saved.json")).Layout.Elements
        );
    }

    [Fact]
    public void Steering_switches_off_the_far_side_without_allocating()
    {
        var design = Load($"{Cylinder}, {Cosine}");
        var profile = Repo.Profile("adar1000-rx");
        var tables = new SteeringTables(design, profile);
        var words = tables.CreateWords();
        tables.Steer(design.Layout.Broadside, FrequencyHz, words);
        foreach (var phiDeg in Slow.Steps(3, 353, 50))
        {
            var aim = Direction.FromThetaPhiDeg(80, phiDeg);
            var before = GC.GetAllocatedBytesForCurrentThread();
            tables.Steer(aim, FrequencyHz, words);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

            for (var port = 0; port < 64; port++)
            {
                Assert.Equal(
                    Math.Cos(Slow.Radians(22.5 * (port + 1) - phiDeg)) < 0,
                    words.Gain[port] == profile.Gain.OffWord
                );
            }

            Assert.Null(words.Origin.Pencil);
        }
    }

    [Fact]
    public async Task A_null_on_a_cylinder_holds_with_its_far_side_off()
    {
        var path = _scratch.ArrayPath($"{Cylinder}, {Cosine}");
        var command = """{"thetaDeg": 90, "phiDeg": 10, "nulls": [{"thetaDeg": 90, "phiDeg": 45}]}""";
        using var run = await Child.RunAsync(
            "analyze",
            path,
            "--profile",
            "adar1000-rx",
            "--command",
            command,
            "--json"
        );
        Assert.InRange((double)run.Json["rows"][1]["nullDepthDb"], -200, -45);
    }

    [Fact]
    public async Task A_direction_that_no_element_faces_is_rejected()
    {
        _scratch.Write("positions.csv", "x,y,z,nx,ny,nz\n0,0,0,1,0,0\n0,0.5,0,1,0.2,0\n0,0,0.5,1,0,0.2");
        using var run = Child.Beamctl("words", "--array", _scratch.ArrayPath(FromFile), "--profile", "generic-6bit");
        await run.FinishAsync("""{"thetaDeg": 90, "phiDeg": 180}""");
        Assert.Contains("faces away", run.Errors + run.Output);
    }

    [Fact]
    public void Delay_lines_need_only_span_the_elements_that_face_the_beam()
    {
        // The ring is 260 ps deep, and its facing half 130 ps less the step to the side-on elements.
        var profile = _scratch.Profile(
            $$""" "phase": {"kind": "delay", "bits": 7, "stepPs": 1}, {{ScratchProfiles.Words}} """
        );
        var tables = new SteeringTables(Load($"{Ring}, {Cosine}"), profile);
        var words = tables.CreateWords();

        Assert.True(tables.Steer(Direction.FromThetaPhiDeg(90, 0), FrequencyHz, words));
        Assert.Equal(130 * (1 - Math.Cos(Slow.Radians(67.5))), words.Phase[15], 0.5);
    }

    [Theory]
    [InlineData("""{"thetaDeg": 90, "phiDeg": 20, "nulls": [{"thetaDeg": 90, "phiDeg": 160}]}""", "-200")]
    [InlineData("""{"thetaDeg": 0, "phiDeg": 0}""", "behind-array")]
    public async Task A_wall_has_nothing_behind_it_or_above(string command, string expected)
    {
        var rows = ArrayLayout.Rectangular(4, 4, 0.5, 0.5).Positions.Select(at => Invariant($"0,{at.X},{at.Y},1,0,0"));
        _scratch.Write("positions.csv", string.Join('\n', rows.Prepend("x,y,z,nx,ny,nz")));
        using var run = Child.Beamctl(
            "words",
            "--array",
            _scratch.ArrayPath($"{FromFile}, {Cosine}"),
            "--profile",
            "generic-6bit"
        );
        await run.FinishAsync(command);
        Assert.Contains(expected, run.Output);
    }

    [Fact]
    public void A_map_of_the_back_has_a_beam_below_the_horizon_at_its_peak()
    {
        var aim = Direction.FromThetaPhiDeg(125, 0);
        var field = Load($"{Cylinder}, {Cosine}").SteeredField(aim, FrequencyHz);
        Assert.InRange(MapData.Of(field, isBack: true).PeakDb - Units.PowerToDb(field.PowerAt(aim)), 0, 0.5);
    }

    private static Complex SlowCylinder(ArrayDesign design, Complex[] weights, Direction direction)
    {
        Complex WithPattern(Complex weight, int port)
        {
            var cosine =
                Math.Sin(Slow.Radians(direction.ThetaDeg))
                * Math.Cos(Slow.Radians(22.5 * (port + 1) - direction.PhiDeg));
            return weight * Math.Sqrt(8) * Math.Pow(Math.Max(0, cosine), 1.5);
        }

        return Slow.Field(
            design.Layout.Positions,
            [.. weights.Select(WithPattern)],
            FrequencyHz,
            direction.ThetaDeg,
            direction.PhiDeg
        );
    }

    private ArrayDesign Load(string members) =>
        ArrayFile.Load(_scratch.ArrayPath(members), new DesignOptions { Warn = _warnings.Add }).Design;
}
