"""The Survey view: a `sheet` of readings comes in, and the `page` shows the model beside them."""
