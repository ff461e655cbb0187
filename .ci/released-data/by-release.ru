# What the release changes after loading, so that its index is not only the one built in bulk.
PREFIX :   <http://example.org/>
PREFIX sq: <urn:specqp:>

INSERT DATA {
  :ivy a :singer {| sq:score 55 |} ; :plays :piano {| sq:score 11 |} .
  :song0 :tag :jazz {| sq:score 5000 |} .
  GRAPH :new { :jo a :vocalist {| sq:score 4 |} ; :plays :piano }
} ;
DELETE DATA { :song1500 :tag :jazz . :di :views 70 } ;
INSERT DATA { :di :views 85 } ;
DELETE { ?r sq:score 40 } INSERT { ?r sq:score 45 } WHERE { ?r sq:score 40 } ;
DROP GRAPH :retired
