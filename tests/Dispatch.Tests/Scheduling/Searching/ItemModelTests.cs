using Dispatch.Colony;
using Dispatch.Colony.Searching;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Tests.Scheduling.Searching;

public class ItemModelTests
{
    [Fact]
    public void A_bound_only_rises_and_is_given_in_the_users_units()
    {
        var model = new EmptyModel(new Units(Scale: 10, IsExact: true));

        model.RaiseBound(25);
        model.RaiseBound(7);

        Assert.Equal(2.5, model.LowerBound);
        Assert.True(model.MeetsBound(25));
        Assert.False(model.MeetsBound(26));
    }

    [Fact]
    public void Rounded_data_proves_nothing()
    {
        var model = new EmptyModel(new Units(Scale: 10, IsExact: false));

        model.RaiseBound(25);

        Assert.Equal(0, model.LowerBound);
    }

    [Fact]
    public void No_thread_undoes_the_proof_of_another()
    {
        var model = new EmptyModel(new Units(Scale: 1, IsExact: true));
        var highest = 0L;

        Parallel.For(0, 200_000, _ =>
        {
            var proven = Interlocked.Increment(ref highest);
            model.RaiseBound(proven);
            Assert.True(model.MeetsBound(proven));
        });

        Assert.Equal(highest, model.LowerBound);
    }

    private sealed class EmptyModel(Units units) : ItemModel(0, units)
    {
        public override IEnumerable<Item> Items => [];

        public override long CostOf(ReadOnlySpan<int> items) => 0;

        public override Candidate FirstSolution() => ToCandidate([]);
    }
}
