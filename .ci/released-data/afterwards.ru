# What each build writes to its copy of the release's database.
PREFIX :   <http://example.org/>
PREFIX sq: <urn:specqp:>

INSERT DATA {
  :kim a :singer {| sq:score 150 |} ; :plays :piano ; :bornIn :paris .
  :ed :views 33 .
  GRAPH :unsigned { :lou a :singer {| sq:score 8 |} ; :plays :piano }
} ;
DELETE DATA { :ivy a :singer . :song1499 :tag :jazz }
