using System.Text.Json;
using System.Text.Json.Nodes;
using Dispatch.Colony;

namespace Dispatch.Tests.Solving.Vroom;

/// <summary>Small VROOM requests, each with its own mix of rules. A vehicle's id is its position.</summary>
internal sealed class RandomRequest
{
    private const int Places = 6;

    private readonly Rng rng;
    private readonly double richness;
    private readonly bool hasCosts;

    private RandomRequest(Rng rng)
    {
        this.rng = rng;
        richness = rng.Pick([0.1, 0.3, 0.6]);
        hasCosts = rng.Chance(richness);
    }

    public static JsonNode Of(Rng rng) => new RandomRequest(rng).Draw();

    private JsonNode Draw() =>
        JsonSerializer.SerializeToNode(
            new
            {
                vehicles = Enumerable.Range(0, 1 + rng.Next(3)).Select(Vehicle),
                jobs = Enumerable
                    .Range(0, 1 + rng.Next(8))
                    .Select(id =>
                        With(
                            Task(id),
                            ("delivery", Amount(4)),
                            ("pickup", Sometimes(Amount(4))),
                            ("priority", Sometimes(rng.Next(9)))
                        )
                    ),
                shipments = Enumerable
                    .Range(0, rng.Next(3))
                    .Select(id => new
                    {
                        pickup = Task(id),
                        delivery = Task(id),
                        amount = Amount(4),
                        skills = Sometimes(new[] { 1 }),
                    }),
                matrices = new { car = Matrices(200), bike = Matrices(400) },
            }
        )!;

    private object? Sometimes(object value) => rng.Chance(richness) ? value : null;

    private int[] Amount(int most) => [rng.Next(most), rng.Next(most)];

    private int[][] Windows(int opens) =>
        rng.Chance(richness)
            ?
            [
                [opens, opens + 50],
                [opens + 300, opens + 600],
            ]
            :
            [
                [opens, opens + rng.Next(600)],
            ];

    private int[][] Matrix(int most, bool hasDiagonal) =>
        [
            .. Enumerable
                .Range(0, Places)
                .Select(from =>
                    Enumerable.Range(0, Places).Select(to => from == to && !hasDiagonal ? 0 : rng.Next(most)).ToArray()
                ),
        ];

    private object Matrices(int most) =>
        new
        {
            durations = Matrix(most, rng.Chance(richness)),
            distances = Matrix(2000, false),
            costs = hasCosts ? Matrix(90, false) : null,
        };

    private Dictionary<string, object?> Task(int id) =>
        With(
            [],
            ("id", id),
            ("location_index", rng.Next(Places)),
            ("service", rng.Next(60)),
            ("setup", Sometimes(rng.Next(40))),
            ("service_per_type", Sometimes(new { a = rng.Next(99) })),
            ("setup_per_type", Sometimes(new { a = rng.Next(40) })),
            ("time_windows", Sometimes(Windows(rng.Next(1500))))
        );

    private object Vehicle(int id) =>
        With(
            [],
            ("id", id),
            (rng.Chance(0.5) ? "start_index" : "end_index", 0),
            ("start_index", rng.Chance(0.7) ? rng.Next(2) : null),
            ("capacity", new[] { 9, 7 }),
            ("profile", Sometimes("bike")),
            ("type", Sometimes("a")),
            ("skills", Sometimes(new[] { 1 })),
            ("speed_factor", Sometimes(rng.Pick([0.5, 2]))),
            ("time_window", new[] { rng.Next(200), 3000 }),
            ("max_tasks", Sometimes(rng.Next(6))),
            ("max_travel_time", Sometimes(200 + rng.Next(600))),
            ("max_distance", Sometimes(2000 + rng.Next(4000))),
            (
                "costs",
                Sometimes(
                    new
                    {
                        @fixed = rng.Next(200),
                        per_km = rng.Next(99),
                        per_task_hour = rng.Next(5000),
                    }
                )
            ),
            (
                "breaks",
                Sometimes(
                    Enumerable
                        .Range(0, 1 + rng.Next(2))
                        .Select(at => new
                        {
                            id = at,
                            service = rng.Next(99),
                            time_windows = Windows(300 + 400 * at),
                            max_load = Sometimes(Amount(6)),
                        })
                        .ToArray()
                )
            )
        );

    private static Dictionary<string, object?> With(
        Dictionary<string, object?> fields,
        params (string Name, object? Value)[] more
    )
    {
        foreach (var (name, value) in more.Where(field => field.Value is not null))
            fields[name] = value;

        return fields;
    }
}
