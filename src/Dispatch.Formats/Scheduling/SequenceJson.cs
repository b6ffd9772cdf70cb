using Dispatch.Contracts;
using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>Jobs for one machine: with due dates, or with set-up times and precedences.</summary>
internal static class SequenceJson
{
    public static OneMachine OneMachine(JsonFields fields)
    {
        var roll = new Roll("job");
        if (fields["setups"] is not null)
            fields.Fail("setups", "set-up times belong to sop, and due dates to smtwt; an instance cannot have both");
        var jobs = Roll.Listed(fields.Required("jobs"), item =>
            item.Object(job =>
                (
                    Number: roll.Add(job["id"]),
                    Duration: job.Required("duration").Number(),
                    Weight: job["weight"]?.Number() ?? 1,
                    Due: job.Required("due").Number()
                )
            )
        );
        return new OneMachine(
            roll.Names,
            [.. jobs.Select(job => job.Duration)],
            [.. jobs.Select(job => job.Weight)],
            [.. jobs.Select(job => job.Due)]
        );
    }

    public static Ordering Ordering(JsonFields fields)
    {
        var roll = new Roll("job");
        var jobs = Roll.Listed(fields.Required("jobs"), item =>
            item.Object(job =>
                (
                    Place: item,
                    Number: roll.Add(job["id"]),
                    Duration: job["duration"]?.Number() ?? 0,
                    Setup: job["setup"]?.Number() ?? 0,
                    After: job["after"],
                    Next: job["next"]
                )
            )
        );
        var setups = fields["setups"] is { } table
            ? roll.SparseTable(table, roll, ("from", "to", "time"))
            : [.. jobs.Select(_ => new double[jobs.Length])];
        var ordering = new Ordering(
            roll.Names,
            setups,
            [.. jobs.SelectMany(job => roll.FindAll(job.After).Select(before => new Precedence(before, job.Number)))]
        )
        {
            Durations = [.. jobs.Select(job => job.Duration)],
            FirstSetups = [.. jobs.Select(job => job.Setup)],
            Adjacent =
            [
                .. jobs.SelectMany(job =>
                    job.Next is { } id && roll.Find(id) is { } next ? new Precedence[] { new(job.Number, next) } : []
                ),
            ],
        };
        RefuseContradictions(ordering, job => jobs[job].Place);
        return ordering;
    }

    private static void RefuseContradictions(Ordering ordering, Func<int, JsonValue> placeOf)
    {
        if (
            ordering.Adjacent.GroupBy(pair => pair.After).FirstOrDefault(claims => claims.Count() > 1)?.ToArray()
            is [var first, var second, ..]
        )
            placeOf(second.Before)
                .Field("next")
                .Fail($"{Name(second.After)} is already the next job of {Name(first.Before)}");
        else if (
            !Roll.RefuseCycle(ordering.Jobs.Length, [.. ordering.Precedences, .. ordering.Adjacent], placeOf, Name)
        )
        {
            var runs = new Runs(ordering);
            Roll.RefuseCycle(
                runs.Jobs.Length,
                runs.Precedences,
                run => placeOf(runs.Jobs[run][0]),
                run => string.Join(" with next ", runs.Jobs[run].Select(Name))
            );
        }

        string Name(int job) => Names.Quote(ordering.Jobs[job]);
    }
}
