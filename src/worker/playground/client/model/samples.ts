export interface Sample {
  readonly title: string;
  readonly name: string;
  readonly text: string;
}

export const SAMPLES: Sample[] = [{
  title: "Shop orders",
  name: "orders.json",
  text: `[
  {"id": 9007199254740993, "total": 19.90, "items": ["tea", "mug"],
   "ship": {"city": "Dresden", "zip": "01067"}},
  {"id": 9007199254740995, "total": 5.00, "items": ["tea"],
   "ship": {"city": "New York, NY", "zip": "10001"}},
  {"id": 9007199254740997, "total": 120.50, "items": [],
   "ship": null, "gift": true},
  {"id": 9007199254740999, "total": 42.00, "items": ["pot"],
   "ship": {"city": "Zürich", "zip": "8001"}, "gift": false},
  {"id": 9007199254741001, "total": 8.75, "items": ["mug", "lid"],
   "ship": {"city": "São Paulo", "zip": "01310-100"}}
]
`,
}, {
  title: "API response",
  name: "response.json",
  text: `{
  "page": 1,
  "data": {
    "owners": [{"login": "ada", "since": 2019}, {"login": "lin", "since": 2023}],
    "repos": [
      {"name": "lantern", "stars": 812, "releases": [
        {"tag": "v1.0.0", "date": "2026-01-09"},
        {"tag": "v1.1.0", "date": "2026-04-22"}
      ]},
      {"name": "harbor", "stars": 97, "releases": []},
      {"name": "quill", "stars": 2304, "releases": [
        {"tag": "v0.9.2", "date": "2026-06-30"}
      ]}
    ]
  }
}
`,
}, {
  title: "Server log",
  name: "log.ndjson",
  text: `{"at":"2026-03-14T09:00:01Z","status":200,"path":"/","ms":4.2}
{"at":"2026-03-14T09:00:02Z","status":404,"path":"/old","ms":0.8}
{"at":"2026-03-14T09:00:04Z","status":200,"path":"/find","q":"=1+1"}
{"at":"2026-03-14T09:00:07Z","status":500,"error":{"code":"EPIPE"}}
`,
}, {
  title: "Bank statement",
  name: "statement.csv",
  text: `Statement for May 2026;;;

Date;Payee;Reference;Amount
04.05.2026;Wages;000417;2.450,00 €
05.05.2026;Rent;000982;-1.120,00 €
13.05.2026;Bakery;001203;-8,40 €
21.05.2026;Railway;001377;-64,90 €
28.05.2026;Bookshop;001420;-23,00 €
Total;;;1.233,70 €
`,
}, {
  title: "Stock list",
  name: "stock.csv",
  text: `sku;name;price;size.w;size.h;sold out
00417;Théière;34,90;18;14,5;false
00982;"Mug; large";7,50;9;11;false
01203;Crème jug;12,00;;;true
`,
}];
