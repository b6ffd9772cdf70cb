// Sends events to a fleet and hears its plan, then asks for a static solve.
// Usage: dotnet run --project examples/masstransit -- amqp://guest:guest@localhost:5672/
using Dispatch.Messages;
using MassTransit;

const string Fleet = "masstransit";
var van = new Vehicle { Id = "van-1", Start = new Place { Lat = 52.52, Lon = 13.40 }, Capacity = [10] };
var bakery = new Order { Id = "bakery", Load = [4], Delivery = new Visit { Place = new Place { Lat = 52.49, Lon = 13.45 }, Service = 180 } };
var planned = new TaskCompletionSource<PlanUpdated>();

var bus = Bus.Factory.CreateUsingRabbitMq(rabbit =>
{
    rabbit.Host(new Uri(args.FirstOrDefault() ?? "amqp://guest:guest@localhost:5672/"));
    // Events and plans are bare JSON, with no envelope.
    rabbit.UseRawJsonSerializer(RawSerializerOptions.AddTransportHeaders, isDefault: true);
    rabbit.ReceiveEndpoint(new TemporaryEndpointDefinition(), configureEndpoint: queue =>
    {
        queue.ConfigureConsumeTopology = false;
        queue.Bind(PlanUpdated.Exchange, binding => (binding.ExchangeType, binding.RoutingKey) = ("topic", $"{Fleet}.plan"));
        queue.Handler<PlanUpdated>(plan => Task.FromResult(plan.Message.Routes.Any(route => route.Stops.Count > 0) && planned.TrySetResult(plan.Message)));
    });
});
await bus.StartAsync(TimeSpan.FromSeconds(60));
try
{
    var events = await bus.GetSendEndpoint(new Uri($"exchange:{DispatchEvent.Exchange}"));
    await events.Send(DispatchEvent.VehicleAdded(Fleet, van), message => message.SetRoutingKey(Fleet));
    await events.Send(DispatchEvent.OrderPlaced(Fleet, bakery), message => message.SetRoutingKey(Fleet));
    var route = (await planned.Task.WaitAsync(TimeSpan.FromSeconds(60))).Routes[0];
    Console.WriteLine($"{route.Vehicle} serves {route.Stops[0].Order} at {route.Stops[0].Start:u}");
    await events.Send(DispatchEvent.Create("fleet.removed", Fleet, new { }), message => message.SetRoutingKey(Fleet));

    var solver = bus.CreateRequestClient<SolveRequested>(new Uri($"exchange:{SolveRequested.Exchange}"), RequestTimeout.After(s: 60));
    var request = new SolveRequested { Instance = new { Vehicles = (Vehicle[])[van], Orders = (Order[])[bakery] }, Time = 0.2 };
    var answer = await solver.GetResponse<SolveCompleted, SolveFailed>(request);
    if (answer.Is(out Response<SolveCompleted>? completed)) Console.WriteLine($"solved at cost {completed.Message.Result.Cost:0}");
    if (answer.Is(out Response<SolveFailed>? failed)) Console.WriteLine($"refused: {failed.Message.Errors[0]}");
}
finally
{
    await bus.StopAsync();
}
