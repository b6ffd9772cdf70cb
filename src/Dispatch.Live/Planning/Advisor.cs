using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Answers "what if" for a fleet of routes. Nothing here changes the fleet.</summary>
internal sealed class Advisor(FleetFacts facts, IPlanning whole, Surveyor surveyor)
{
    private const int MostOptions = 10;

    public Quote Quote(Order order)
    {
        if (
            new TravelFit(facts.Travel(), facts.Settings.ServiceArea)
                .Check(order)
                .Select(error => error.Under("order"))
                .ToArray()
            is [_, ..] errors
        )
            throw new InputException(errors);
        return surveyor.With(order, () => Price(order));
    }

    private Quote Price(Order order)
    {
        // A quote asks what serving costs, whether or not that beats a prize.
        var guest = new Job(order with { Prize = null });
        var planning = whole.PartWith(null)!;
        QuoteOption[] options =
        [
            .. planning
                .SketchesWith(guest, MostOptions)
                .Select(sketch => RouteCheck.Run(planning.Travel, sketch))
                .Select(route => new QuoteOption(
                    route.Route.Vehicle,
                    route
                        .Route
                        .Stops[Array.FindLastIndex(route.Sketch.Steps, step => ReferenceEquals(step.Job, guest))]
                        .Start,
                    route.Route.Cost - planning.CostOf(route.Sketch.Duty.Key)
                ))
                .OrderBy(option => option.AddedCost),
        ];
        if (options.Length > 0)
            return new Quote(options);
        var reason = Reasons.Explain(guest, [.. planning.Workload.Duties.Values], planning.Travel);
        return new Quote([], reason.Reason, reason.Detail);
    }

    /// <summary>Times a hand-made route for a vehicle's current shift, and lists the rules that it breaks.</summary>
    public RouteVerdict Check(RouteProposal proposal)
    {
        var planning = whole.PartWith(proposal.Vehicle)!;
        if (!planning.Workload.Commitments.TryGetValue(proposal.Vehicle, out var commitment))
            throw new InputException(
                "vehicle",
                facts.Vehicles.ContainsKey(proposal.Vehicle)
                    ? $"{Names.Quote(proposal.Vehicle)} has no shift left"
                    : $"the fleet has no vehicle {Names.Quote(proposal.Vehicle)}"
            );
        List<string> faults = [];
        var steps = Steps(proposal, planning, commitment, faults);
        var route = RouteCheck.Run(planning.Travel, new RouteSketch(commitment.Duty, null, steps));
        faults.AddRange(route.Violations.Select(violation => violation.Message));
        faults.AddRange(
            planning
                .Workload.Jobs.Values.Where(job =>
                    job.OnBoard && job.Vehicle == proposal.Vehicle && !Array.Exists(steps, step => step.Job == job)
                )
                .Select(job => $"does not deliver {Names.Quote(job.Id)}, which it has on board")
        );
        return new RouteVerdict(
            faults.Count == 0,
            [.. faults.Select(fault => $"{Names.Quote(proposal.Vehicle)} {fault}")],
            commitment.Lead(route.Route) ?? route.Route
        );
    }

    private Step[] Steps(RouteProposal proposal, RoutePlanning planning, Commitment commitment, List<string> faults)
    {
        var duty = commitment.Duty;
        // The fixed stops may be listed, as a published route does, or left out.
        var listedFixed = proposal
            .Stops.Zip(commitment.Stops)
            .TakeWhile(pair =>
                pair.First.Order == pair.Second.Order && (pair.First.Kind ?? pair.Second.Kind) == pair.Second.Kind
            )
            .Count();
        if (commitment.IsHomebound && proposal.Stops.ElementAtOrDefault(listedFixed)?.Kind == StopKind.Reload)
            listedFixed++;
        List<Step> steps = [];
        foreach (var (at, stop) in proposal.Stops.Index().Skip(listedFixed))
        {
            if (stop.Kind == StopKind.Reload)
                steps.Add(new Step(StopKind.Reload, duty.Vehicle.Start));
            else if (stop.Kind == StopKind.Break)
            {
                var pause = duty.Breaks.ElementAtOrDefault(steps.Count(step => step.Break is not null));
                if (pause is null)
                    faults.Add("takes more breaks than it has left");
                else
                    steps.Add(new Step(StopKind.Break, steps.Count > 0 ? steps[^1].Place : duty.From, Break: pause));
            }
            else if (!facts.Orders.ContainsKey(stop.Order ?? ""))
                throw new InputException(
                    $"stops[{at}]",
                    $"the fleet has no open order {Names.Quote(stop.Order ?? "")}"
                );
            else if (planning.Workload.Jobs.GetValueOrDefault(stop.Order!) is not { } job)
                faults.Add(
                    $"cannot take {Names.Quote(stop.Order!)}: it is stranded or held, or a driver is already on the way to it"
                );
            else if (
                job
                    .Stops.Where(kind => kind == (stop.Kind ?? kind))
                    .Select(kind => Step.Serving(job, kind))
                    .Except(steps)
                    .ToList()
                is [var next, ..]
            )
                steps.Add(next);
            else
                faults.Add($"makes a stop for {Names.Quote(job.Id)} that is not left to make");
        }
        return [.. steps];
    }
}
