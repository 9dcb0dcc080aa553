using System.Text;

namespace BeamController.Tests.Shaping;

/// <summary>Takes commands to words by the planner alone.</summary>
internal sealed class Offline(SteeringTables tables, SteeringLimits limits = null)
{
    private readonly BeamPlanner _planner = new(tables, limits ?? new SteeringLimits());

    public BeamWords Words { get; } = tables.CreateWords();

    public ShapeReport Report { get; private set; }

    public static string Members(Direction direction) => Invariant($"\"u\": {direction.U:R}, \"v\": {direction.V:R}");

    public static string WithNulls(Direction target, params IEnumerable<Direction> nulls) =>
        $"{Members(target)}, \"nulls\": [{string.Join(',', nulls.Select(spot => $"{{{Members(spot)}}}"))}]";

    /// <summary>Forms the beam of a command with these members, in which a ' stands for a quote.</summary>
    public CommandError Try(string members)
    {
        var json = Encoding.UTF8.GetBytes($"{{{members.Replace('\'', '"')}}}");
        if (CommandParser.Parse(json, out var command, _planner.MaxCommandBytes) is { } bad)
            return bad;
        if (_planner.Plan(command, new Platform(new()).At(default), out var beam, out _) is { } refused)
            return refused;

        Report = beam.WriteWords(tables, Words);
        return ShapeErrors.OfSearch(Report);
    }

    public BeamWords Form(string members)
    {
        Assert.Null(Try(members));
        return Words;
    }
}
