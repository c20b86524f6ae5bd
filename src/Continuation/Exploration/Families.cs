namespace Continuation;

/// <summary>A family of cycles, which grows a step at a time and may be joined to another.</summary>
/// <param name="trail">Its first cycles.</param>
/// <param name="generation">How many period doublings lie between it and a family that was found in its own right.</param>
internal sealed class Family(Trail<CyclePoint> trail, int generation)
{
    public Trail<CyclePoint> Trail { get; set; } = trail;

    public int Generation { get; set; } = generation;
}

/// <summary>
/// Every family of cycles and its special points: the one place that merges them, and knows when two are the same.
/// </summary>
/// <param name="curve">The cycles' equations.</param>
/// <param name="equilibria">The equilibria.</param>
/// <param name="doublings">How many doublings the user has asked for, if any.</param>
internal sealed class Families(CycleCurve curve, EquilibriumBranches equilibria, int? doublings)
{
    // Two points are one if they agree this well. A branch point is only interpolated.
    private const double SamePoint = 1e-5, SameBranchPoint = 1e-3;

    // The legs within this arclength of a tip lie beside it in any case, so they do not show that it has come back.
    private const double Neighbourhood = 0.1;

    // An overlap is looked for among so many samples.
    private const int Witnesses = 8;

    private readonly Problem problem = curve.Problem;
    private readonly List<CycleBifurcation> points = [];
    private readonly Dictionary<BranchEnd, Meeting> meetings = [];

    public List<Family> All { get; } = [];

    /// <summary>Without those that simulation has found beyond the doublings that were asked for.</summary>
    public IEnumerable<Family> Wanted => All.Where(family => !(family.Generation > doublings));

    /// <summary>Whether a cycle, or a mirror image of it, lies on a family.</summary>
    public bool Holds(CyclePoint cycle) => All.Exists(family => Find(family.Trail, cycle) is not null);

    /// <summary>Whether a family ends at a point, or starts there.</summary>
    public bool Reaches(Bifurcation point) =>
        All.Exists(family => Array.Exists(family.Trail.Sides, side => side.Limit?.Event == point));

    /// <summary>The one object that stands for a point, however often it is met.</summary>
    public CycleBifurcation Register(CycleBifurcation point)
    {
        var same = Known(point.Type, point.Cycle, 1, point.Type == PointType.BPC ? SameBranchPoint : SamePoint);
        if (same is null)
            points.Add(point);
        point.Original = same == point ? null : same;
        return same ?? point;
    }

    /// <summary>Notes that a side has ended on another family, and returns whether the point there is known yet.</summary>
    public bool Meet(Trail<CyclePoint> trail, Side<CyclePoint> side, Meeting meeting)
    {
        var tip = trail.Tip(side);
        if (Known(meeting.Type, tip, meeting.Share, Meeting.Gap, meeting.Absent) is not { } point)
        {
            meetings[side.End!] = meeting;
            return false;
        }

        (side.Limit, side.End) = (new(tip, point), new(EndReason.Point, $"{meeting.How} at {problem.Describe(point.Parameter)}"));
        return true;
    }

    /// <summary>Gives each side that has ended on another family the point there, if that has been found since.</summary>
    public void ResolveMeetings()
    {
        foreach (var trail in All.Select(family => family.Trail))
        {
            foreach (var side in trail.Sides.Where(side => side.End is not null && meetings.ContainsKey(side.End)))
                Meet(trail, side, meetings[side.End!]);
        }

        // Only now may a family that simulation found turn out to be a doubled one.
        for (int pass = 0; pass <= doublings; pass++)
        {
            foreach (var family in All)
                family.Generation = Parents(family).Select(parent => parent.Generation + 1).Append(family.Generation).Max();
        }
    }

    /// <summary>
    /// After a step of so many legs: if it has led onto a family, joins the two, or closes or ends this one. Returns whether it
    /// has.
    /// </summary>
    public bool Merge(Family family, Side<CyclePoint> side, int legs)
    {
        var tip = family.Trail.Tip(side);
        foreach (var other in All.Where(other => other != family))
        {
            if (Find(other.Trail, tip) is not { } found)
                continue;
            var mine = family.Trail.Towards(side);
            if (found.Mirror is { } mirror && Mirror.Fits(found.Symmetry!, mine))
                mine = mirror.Of(mine, point => Image(point, found.Symmetry!, mirror));
            else if (found.Mirror is not null)
                continue;
            if (!Join(family, mine, other))
            {
                Retreat(side, legs,
                    new(EndReason.Closed, $"joins a family that is already traced, at {problem.Describe(tip.Parameter)}"));
            }

            if (!family.Trail.Legs.Any())
                All.Remove(family);
            return true;
        }

        return ComesBack(family, side, legs);
    }

    /// <summary>
    /// The trails of all families and of their mirror images, each once, and each from the point where it is born.
    /// </summary>
    public List<Trail<CyclePoint>> Finish()
    {
        // A short family may have been overtaken within one step.
        foreach (var family in All.OrderBy(family => family.Trail.Legs.Count()).ToList())
        {
            var trail = family.Trail;
            if (All.Exists(other =>
                other != family && Array.TrueForAll(trail.Sides, side => Find(other.Trail, trail.Tip(side)) is not null)
                && Find(other.Trail, Middle(trail)) is not null))
            {
                All.Remove(family);
            }
        }

        List<Trail<CyclePoint>> trails = [];
        foreach (var trail in Wanted.Select(family => Born(family.Trail)))
        {
            trails.Add(trail);
            foreach (var symmetry in problem.Symmetries.Where(each => Mirror.Fits(each, trail)))
            {
                var mirror = new Mirror(curve, symmetry);
                var middle = mirror.Of(Middle(trail));
                if (!trails.Concat(All.Select(family => family.Trail)).Any(other => Likeness.On(other.Legs, middle) is not null)
                    && !OrbitGeometry.Same(middle, Middle(trail)))
                {
                    trails.Add(mirror.Of(trail, point => Image(point, symmetry, mirror)));
                }
            }
        }

        return trails;
    }

    /// <summary>
    /// A cycle inside the leg along which the parameter changes most, where families are easiest to tell apart.
    /// </summary>
    private static CyclePoint Middle(Trail<CyclePoint> trail) =>
        trail.Legs.MaxBy(leg => Math.Abs(leg.To.Point.Parameter - leg.From.Parameter)) is { } leg
            ? leg.Arc.AtParameter((leg.From.Parameter + leg.To.Point.Parameter) / 2, leg.From, leg.To.Point) ?? leg.From
            : trail.Start;

    /// <summary>
    /// A family starts at its origin. One that a simulation found is born at a point at which it ends, if there is one.
    /// </summary>
    private static Trail<CyclePoint> Born(Trail<CyclePoint> trail)
    {
        var ends = trail.Sides.Select(side => side.Limit?.Event).OfType<Bifurcation>()
            .Where(point => point.Type != PointType.HOM);
        if ((trail.Origin ?? ends.MinBy(point => point.Type != PointType.H)) is not { } origin)
            return trail;
        bool backwards = trail.Forward.Limit?.Event == origin && trail.Backward.Limit?.Event != origin;
        return trail.Towards(backwards ? trail.Backward : trail.Forward).From(origin);
    }

    /// <summary>Takes back the last step of a side, and ends it.</summary>
    private static void Retreat(Side<CyclePoint> side, int legs, BranchEnd end)
    {
        side.Legs.RemoveRange(side.Legs.Count - legs, legs);
        (side.End, side.Limit) = (end, null);
    }

    /// <summary>
    /// A family can enter another only through one of its tips, and then the two overlap from there. Returns false if they do
    /// not.
    /// </summary>
    /// <param name="family">The one that has just stepped.</param>
    /// <param name="mine">Its trail, laid out towards that step, and mirrored if it is the image that has met the other.</param>
    /// <param name="other">The one that it has met.</param>
    private bool Join(Family family, Trail<CyclePoint> mine, Family other)
    {
        if (Array.TrueForAll(other.Trail.Sides, side => Passes(mine, other.Trail.Tip(side))) && Passes(mine, Middle(other.Trail)))
        {
            other.Trail = mine;
        }
        else if (other.Trail.Sides.Select(side => Entry(other.Trail.Towards(side), mine)).FirstOrDefault(each => each is not null)
            is var (theirs, leg, cut))
        {
            other.Trail = Splice.Join(theirs, leg, cut, mine.Towards(mine.Backward));
        }
        else if (!Passes(other.Trail, mine.Start))
        {
            return false;
        }

        other.Generation = Math.Min(other.Generation, family.Generation);
        All.Remove(family);
        return true;
    }

    private static bool Passes(Trail<CyclePoint> trail, CyclePoint cycle) => Likeness.On(trail.Legs, cycle) is not null;

    /// <summary>Where one trail's tip lies on another, if it has come in through the other's tip. Both are laid out.</summary>
    private static (Trail<CyclePoint> Theirs, int Leg, CyclePoint Cut)? Entry(Trail<CyclePoint> theirs, Trail<CyclePoint> mine)
    {
        if (Likeness.On(theirs.Legs, mine.Tip(mine.Forward)) is not var (leg, cut))
            return null;

        // A tip that is unfinished may lie just where cycles are hard to recognise, so the samples before it count too.
        bool unfinished = theirs.Forward.End is null or { Reason: >= EndReason.Undefined };
        var beyond = theirs.Forward.Legs[leg..];
        return beyond.TakeLast(unfinished ? Witnesses : 1).Any(each => Passes(mine, each.To.Point)) ? (theirs, leg, cut) : null;
    }

    /// <summary>Closes a family that has come round to its other tip, and ends one that has turned back along itself.</summary>
    private bool ComesBack(Family family, Side<CyclePoint> side, int legs)
    {
        var laid = family.Trail.Towards(side);
        var (all, tip) = (laid.Forward.Legs, laid.Tip(laid.Forward));
        int recent = legs + 1;
        for (double length = 0; recent < all.Count && length < Neighbourhood; recent++)
            length += all[^recent].From.Distance(all[^recent].From.Position, all[^recent].To.Point.Position);
        if (Likeness.On(all.SkipLast(recent), tip) is not var (leg, cut))
            return false;
        var latest = all[Math.Max(leg + 1, all.Count - legs - Witnesses)..];
        if (laid.Backward.Limit is null && laid.Stations.Take(Math.Min(leg + 1, Witnesses))
            .Any(first => Likeness.On(latest, first.Point) is not null))
        {
            family.Trail = Splice.Close(laid, leg, cut);
            return true;
        }

        Retreat(side, legs,
            new(EndReason.Stalled, $"stops near {problem.Describe(tip.Parameter)}, where a step led back along it"));
        return true;
    }

    /// <summary>Whether a trail holds a cycle, and by which symmetry if it is an image that it holds.</summary>
    private (Symmetry? Symmetry, Mirror? Mirror)? Find(Trail<CyclePoint> trail, CyclePoint cycle)
    {
        var legs = trail.Legs.Where(leg => Likeness.MayHold(leg, cycle)).ToList();
        if (legs.Count == 0)
            return null;
        if (Likeness.On(legs, cycle) is not null)
            return (null, null);
        foreach (var symmetry in problem.Symmetries.Where(each => Mirror.Fits(each, cycle) && Mirror.Fits(each, trail)))
        {
            var mirror = new Mirror(curve, symmetry);
            if (Likeness.On(legs, mirror.Of(cycle)) is not null)
                return (symmetry, mirror);
        }

        return null;
    }

    private Bifurcation Image(Bifurcation point, Symmetry symmetry, Mirror mirror)
    {
        double[] z = symmetry.Apply(point.Position);
        return point switch
        {
            CycleBifurcation { Cycle: var cycle } =>
                Register(CycleBifurcation.At(point.Type, mirror.Of(cycle), point.Error, point.Coefficients)),
            EquilibriumBifurcation => HopfPointAt(z),
            _ => new() { Type = point.Type, Kind = point.Kind, Error = point.Error, Position = z },
        };
    }

    /// <summary>The families whose period doublings a family ends at.</summary>
    private IEnumerable<Family> Parents(Family family) =>
        from side in family.Trail.Sides
        where side.Limit?.Event is { Type: PointType.PD }
        from other in All
        where other.Trail.Legs.Any(leg => leg.To.Event == side.Limit!.Event)
        select other;

    /// <summary>The image of a Hopf point, whose branch the search may have missed.</summary>
    private EquilibriumBifurcation HopfPointAt(double[] z)
    {
        equilibria.Grow([.. z]);
        return equilibria.Points.Where(point => point.Type == PointType.H).MinBy(point => problem.Distance(z, point.Position))!;
    }

    /// <summary>The known point of a type at a cycle whose period is a share of this one's, if any.</summary>
    private CycleBifurcation? Known(PointType type, CyclePoint cycle, double share, double tolerance, int? absent = null)
    {
        double[] z = cycle.Orbit.Point(0);
        if (absent is { } state)
            z[state] = 0;
        return points
            .Where(point => point.Type == type
                && Math.Abs(point.Parameter - cycle.Parameter) < tolerance * problem.ParameterScale(point.Parameter)
                && Math.Abs(point.Cycle.Period / (share * cycle.Period) - 1) < 10 * tolerance
                && OrbitGeometry.Distance(point.Cycle, z) < 10 * tolerance)
            .MinBy(point => Math.Abs(point.Parameter - cycle.Parameter));
    }
}
