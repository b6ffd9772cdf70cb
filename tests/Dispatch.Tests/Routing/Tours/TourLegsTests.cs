using Dispatch.Routing.Tours;

namespace Dispatch.Tests.Routing.Tours;

public class TourLegsTests
{
    private const int Slots = 10;

    private readonly List<string> priced = [];

    [Theory]
    [InlineData(true, "0123456", "")]
    [InlineData(true, "3456012", "")]
    [InlineData(true, "01293456", "29 93")]
    [InlineData(true, "012456", "24")]
    [InlineData(true, "0143256", "14 25")]
    [InlineData(false, "0143256", "14 43 32 25")]
    public void Only_the_legs_that_a_change_brings_are_priced(bool areSymmetric, string tour, string expected)
    {
        var legs = Following("0123456");

        var found = legs.Along(CitiesOf(tour), Slots, areSymmetric).ToArray();

        Assert.Equal(expected, string.Join(' ', priced));
        Assert.Equal(CitiesOf(tour).Zip(CitiesOf(tour[1..] + tour[0]), Length), found);
    }

    [Fact]
    public void A_number_that_is_given_to_another_place_has_both_its_legs_priced()
    {
        var legs = Following("0123456");

        legs.Forget(3);
        legs.Along(CitiesOf("0123456"), Slots, areSymmetric: true);

        Assert.Equal(["23", "34"], priced);
    }

    private static int[] CitiesOf(string tour) => [.. tour.Select(digit => digit - '0')];

    private static int Length(int from, int to) => Math.Abs(from * from - to * to);

    private TourLegs<int> Following(string tour)
    {
        var legs = new TourLegs<int>(
            (from, to) =>
            {
                priced.Add($"{from}{to}");
                return Length(from, to);
            }
        );
        legs.Along(CitiesOf(tour), Slots, areSymmetric: true);
        priced.Clear();
        return legs;
    }
}
