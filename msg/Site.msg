# What a team knows of its building besides the map. In an order, each list that has entries replaces the team's.

SitePlace[] places
SitePlace[] chargers
SitePlace[] parking
string[] emptied  # in an order, the names of the lists that are to have no entries any more
