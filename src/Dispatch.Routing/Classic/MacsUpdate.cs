using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;
using Dispatch.Routing.Editing;

namespace Dispatch.Routing.Classic;

/// <summary>Which of MACS-VRPTW's two colonies this is. One that is both gives them iterations in turn.</summary>
internal enum MacsRole
{
    Both,
    Time,
    Vehicles,
}

/// <summary>
/// MACS-VRPTW: two Ant Colony Systems, each with its own layer of trails. <i>Time</i> shortens the best solution.
/// <i>Vehicles</i> has one vehicle fewer, and serves as many as it can. When that is all of them, both start afresh.
/// </summary>
internal sealed class MacsUpdate(double rho, MacsRole role) : AcsUpdate(rho, rho)
{
    /// <summary>The layer of trails that the Vehicles colony uses. The Time colony's is 0.</summary>
    public const int VehiclesLayer = 1;

    /// <summary>The Vehicles colony's best: the solution that serves most stops with a vehicle fewer.</summary>
    private Candidate? mostServed;

    /// <summary>The vehicles of the best solution when both colonies last started.</summary>
    private int vehicles;

    /// <summary>For each stop, how often the Vehicles colony has left it out since it last did better.</summary>
    public int[] TimesLeftOut { get; private set; } = [];

    public static MacsUpdate Read(Parameters parameters) =>
        new(ReadRho(parameters, fallback: 0.1), parameters.Choice("role", MacsRole.Both));

    /// <summary>This iteration is the Vehicles colony's.</summary>
    public bool SavesVehicles(long iteration) =>
        role == MacsRole.Vehicles || (role == MacsRole.Both && iteration % 2 == 1);

    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        var slots = ((NeighbourTrails)trails).CellsInALayer / trails.Width;
        TimesLeftOut = new int[slots];
        mostServed = null;
        vehicles = RouteCodec.CountRoutes(first);
        base.Start(trails, first, ants);
    }

    public override void Update(TrailTable trails, Iteration iteration)
    {
        if (RouteCodec.CountRoutes(iteration.Best) < vehicles)
            Start(trails, iteration.Best, ants: 0);
        else if (SavesVehicles(iteration.Number))
            UpdateVehicles((NeighbourTrails)trails, iteration);
        else
            Reinforce(trails, iteration.Best);
    }

    private void UpdateVehicles(NeighbourTrails trails, Iteration iteration)
    {
        foreach (var solution in iteration.Ranked.Where(solution => RouteCodec.CountRoutes(solution) < vehicles))
        {
            foreach (var stop in iteration.Best.Items.Except(solution.Items).Where(item => item >= 0))
                TimesLeftOut[stop]++;

            if (mostServed is null || solution.Items.Length > mostServed.Items.Length)
            {
                mostServed = solution;
                Array.Clear(TimesLeftOut);
            }
        }

        var offset = VehiclesLayer * trails.CellsInALayer;
        if (mostServed is not null)
            Reinforce(trails, mostServed, offset);
        Reinforce(trails, iteration.Best, offset);
    }
}
