using Dispatch.Contracts;
using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>Jobs with a duration on each machine or with a list of operations, and any precedences among jobs and operations.</summary>
internal sealed class ShopJson
{
    private readonly Roll machines = new("machine");
    private readonly Roll jobs = new("job");
    private readonly Roll namedOperations = new("operation");
    private readonly List<(Operation Operation, JsonValue Place, JsonValue? After)> steps = [];
    private readonly Dictionary<int, int> stepOfNamed = [];
    private bool listsMachines;

    public static (string Kind, SchedulingInstance Instance) Read(JsonFields fields, string? named) =>
        new ShopJson().ReadShop(fields, named);

    private (string, SchedulingInstance) ReadShop(JsonFields fields, string? named)
    {
        listsMachines = fields["machines"] is { } listed && Roll.Listed(listed, id => machines.Add(id)).Length > 0;
        var entries = Roll.Listed(fields.Required("jobs"), item =>
            item.Object(job => ReadJob(job, named != "openshop"))
        );
        Precedence[] stated =
        [
            .. steps.SelectMany(
                (step, at) =>
                    namedOperations.FindAll(step.After).Select(before => new Precedence(stepOfNamed[before], at))
            ),
            .. entries.SelectMany(entry =>
                jobs.FindAll(entry.After)
                    .SelectMany(before =>
                        entries[before]
                            .Steps.SelectMany(first => entry.Steps.Select(then => new Precedence(first, then)))
                    )
            ),
        ];
        Precedence[] chains =
        [
            .. entries
                .Where(entry => entry.IsOrdered)
                .SelectMany(entry => entry.Steps.Skip(1).Select(at => new Precedence(at - 1, at))),
        ];
        var shop = new Shop(
            jobs.Names,
            machines.Names,
            [.. steps.Select(step => step.Operation)],
            [.. chains.Union(stated)]
        );
        var hint =
            Precedence.FindCycle(steps.Count, stated).Length == 0
                ? "; a job's operations run as listed unless it has \"ordered\": false"
                : "";
        Roll.RefuseCycle(steps.Count, shop.Precedences, at => steps[at].Place, at => Describe(shop, at), hint);

        var overtakes = fields["overtaking"]?.Flag() ?? false;
        var stray = entries.FirstOrDefault(entry =>
            !entry.IsOrdered
            || !entry.Steps.Select(at => shop.Operations[at].Machine).SequenceEqual(Enumerable.Range(0, machines.Count))
        );
        if (named == "flowshop" && overtakes)
            fields.Fail("overtaking", "a flow shop with overtaking is solved as a jobshop; name that problem, or none");
        else if (named == "flowshop" && stated.Length > 0)
            fields.Fail("jobs", "a flowshop has no precedences; name the problem jobshop, or none");
        else if (named == "flowshop")
            stray?.Place.Fail("does not pass every machine in order, so this is no flowshop");
        if (
            named == "flowshop"
            || (
                named is not ("jobshop" or "openshop")
                && !overtakes
                && stated.Length == 0
                && stray is null
                && entries.All(entry => entry.HasDurations)
            )
        )
            return ("flowshop", new FlowShop(shop.Jobs, shop.Machines, shop.ByJob(at => shop.Operations[at].Duration)));
        return (
            named is "jobshop" or "openshop" ? named
            : entries.All(entry => entry.IsOrdered) ? "jobshop"
            : "openshop",
            shop
        );
    }

    private static string Describe(Shop shop, int at) =>
        shop.Operations[at] is var operation && operation.Name is { } name
            ? Names.Quote(name)
            : $"{Names.Quote(shop.Jobs[operation.Job])} on {Names.Quote(shop.Machines.ElementAtOrDefault(operation.Machine) ?? "")}";

    private JobEntry ReadJob(JsonFields fields, bool isUsuallyOrdered)
    {
        var job = jobs.Add(fields["id"]);
        var first = steps.Count;
        if (fields["durations"] is { } durations)
        {
            if (fields["operations"] is not null)
                fields.Fail("operations", "cannot be given beside durations");
            // With no list of machines, the first job says how many there are.
            if (machines.Count == 0)
                Roll.Listed(durations, _ => machines.Add(null));
            steps.AddRange(
                machines
                    .Each(durations, duration => duration.Number())
                    .Select(
                        (duration, machine) =>
                            (new Operation(job, machine, duration), durations.Item(machine), (JsonValue?)null)
                    )
            );
        }
        else
            Roll.Listed(fields.Required("operations"), item => item.Object(operation => AddOperation(operation, job)));
        return new JobEntry(
            fields.Owner,
            [.. Enumerable.Range(first, steps.Count - first)],
            fields["ordered"]?.Flag() ?? isUsuallyOrdered,
            fields["durations"] is not null,
            fields["after"]
        );
    }

    private Operation AddOperation(JsonFields fields, int job)
    {
        var machine = listsMachines
            ? machines.Find(fields.Required("machine")) ?? 0
            : machines.FindOrAdd(fields.Required("machine"));
        if (fields["id"] is { } id)
            stepOfNamed[namedOperations.Add(id)] = steps.Count;
        var operation = new Operation(job, machine, fields.Required("duration").Number(), fields["id"]?.Id());
        steps.Add((operation, fields.Owner, fields["after"]));
        return operation;
    }

    private sealed record JobEntry(JsonValue Place, int[] Steps, bool IsOrdered, bool HasDurations, JsonValue? After);
}
