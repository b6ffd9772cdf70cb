using Dispatch.Tests.Support;
using Dispatch.Worker.Transport;

namespace Dispatch.Tests.Worker.Transport;

public class ResequencerTests
{
    [Fact]
    public void Deliveries_run_in_the_order_of_their_numbers() => Seeded.ForAll(20, rng =>
        {
            var resequencer = new Resequencer();
            var ran = new List<int>();
            int[] numbers = [.. Enumerable.Range(1, 50)];
            rng.Shuffle(numbers.AsSpan());
            foreach (var number in numbers)
            {
                _ = resequencer.Run((ulong)number, () =>
                {
                    ran.Add(number);
                    return number;
                });
            }
            Assert.Equal(Enumerable.Range(1, 50), ran);
        });
}
