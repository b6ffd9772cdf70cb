using Dispatch.Worker.Fleets;
using Microsoft.Extensions.Time.Testing;

namespace Dispatch.Tests.Worker.Fleets;

public class TrailScheduleTests
{
    [Fact]
    public void Trails_add_about_a_quarter_to_a_stream_of_small_writes_however_slow_it_is()
    {
        const int Steps = 1000;
        const int StepBytes = 2000;
        var trails = new byte[40_000];
        var clock = new FakeTimeProvider();
        var schedule = new TrailSchedule(clock);

        var trailBytes = 0;
        for (var step = 0; step < Steps; step++)
        {
            clock.Advance(TimeSpan.FromMinutes(1));
            var saved = schedule.IsDue(comesToRest: true) ? trails : null;
            schedule.NoteWrite(StepBytes, saved);
            trailBytes += saved?.Length ?? 0;
        }

        Assert.InRange(trailBytes / (double)(Steps * StepBytes), 0.2, 0.3);
    }
}
