using System.Diagnostics;
using System.Text;
using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Formats;
using Dispatch.Formats.Problems;

namespace Dispatch.Benchmarks.Solves;

/// <summary>
/// How long order tables take to read. Run alone, its first figure includes compiling the reader, as a user's does.
/// </summary>
internal static class TableSuite
{
    private const int Rows = 10_000;
    private const int Repeats = 5;

    public static void Run(Bench _)
    {
        var small = Table(Rows);
        var large = Table(10 * Rows);
        var first = Seconds(small, Rows);
        var pairs = Enumerable
            .Range(0, Repeats)
            .Select(_ => (Small: Seconds(small, Rows), Large: Seconds(large, 10 * Rows)))
            .ToArray();
        double usual = Bench.Percentile(pairs.Select(pair => pair.Small), 0.5);
        double tenfold = Bench.Percentile(pairs.Select(pair => pair.Large), 0.5);
        Bench.Print(
            "Order tables",
            $"{Rows} rows in {first:0.00} s the first time; "
                + $"ten times the rows take {tenfold / usual:0.0} times as long",
            [$"medians of {Repeats}: {usual:0.000} s for {Rows} rows", $"{tenfold:0.000} s for {10 * Rows}"]
        );
    }

    private static double Seconds(byte[] table, int rows)
    {
        GC.Collect();
        var clock = Stopwatch.StartNew();
        var problem = (RoutingProblem)ProblemReader.Read(table, new ReadOptions());
        return problem.Jobs.Length == rows
            ? clock.Elapsed.TotalSeconds
            : throw new InvalidOperationException($"{problem.Jobs.Length} of {rows} rows were read.");
    }

    /// <summary>With semicolons, decimal commas, dated windows and two columns to carry along.</summary>
    private static byte[] Table(int rows)
    {
        var rng = new Rng(1);
        var text = new StringBuilder(
            "Order;Latitude;Longitude;Weight (kg);Service;From;To;Customer;Street\r\ndepot;52,5;13,4\r\n"
        );
        for (var row = 0; row < rows; row++)
        {
            var opens = new DateTime(2027, 3, 1, 8, 0, 0).AddMinutes(rng.Next(480));
            var numbers =
                $"{rng.Between(52.3, 52.7):0.00000};{rng.Between(13.1, 13.7):0.00000};{rng.Between(1, 40):0.0}";
            var service = $"{1 + rng.Next(9)} min";
            var window = $"{opens:dd.MM.yyyy HH:mm};{opens.AddHours(2):dd.MM.yyyy HH:mm}";
            var street = $"\"Hauptstraße {rng.Next(200)}; Hof\"";
            text.Append($"o-{row};{numbers.Replace('.', ',')};{service};{window};Kunde {row};{street}\r\n");
        }
        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
