using Dispatch.Contracts.Description;
using Dispatch.Contracts.Model;

namespace Dispatch.Contracts.Events;

/// <summary>A new city is to be visited.</summary>
/// <param name="City">The city, with an id that is not in use.</param>
internal sealed partial record CityAdded(City City) : FleetEvent;

/// <summary>A city is somewhere else.</summary>
/// <param name="City">The city as it is now.</param>
internal sealed partial record CityMoved(City City) : FleetEvent;

/// <summary>A city is no longer to be visited.</summary>
/// <param name="City">The city's id.</param>
internal sealed partial record CityRemoved([Id] string City) : FleetEvent;
