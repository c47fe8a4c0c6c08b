//! The documents that the cases start from.

pub const T: &str = "R[a[a1,a2],b+[b1[b2]],c]";
pub const FLAT: &str = "R[a,b,c]";
pub const LONG: &str = "R[a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t,u,v,w,x,y,z]";
pub const DEEP: &str = "R[a+[b+[c+[d+[e+[f+[g+[h+[i+[j]]]]]]]]]]";
pub const SIDES: &str = r#"<map><node TEXT="R"><node TEXT="a" POSITION="right"><node TEXT="a1"/></node><node TEXT="l" POSITION="left"><node TEXT="l1"/></node><node TEXT="b" POSITION="right"><node TEXT="b1"/></node></node></map>"#;
pub const RICH: &str = r#"<map><node TEXT="R"><richcontent TYPE="NOTE"><html><body><p>a <font color="red">tpyo</font></p><p><b>x</b><img src="p.png"/></p></body></html></richcontent></node></map>"#;
pub const MARKDOWN: &str = r#"<map><node TEXT="R"><richcontent TYPE="NOTE" CONTENT-TYPE="plain/markdown"><text># *a*</text></richcontent></node></map>"#;
pub const TYPED: &str = r#"<map><attribute_registry><attribute_name NAME="size" RESTRICTED="true"><attribute_value VALUE="small"/></attribute_name></attribute_registry><node TEXT="R"><attribute NAME="n" VALUE="1" OBJECT="java.lang.Long|1"/></node></map>"#;
pub const CLONES: &str = r#"<map><node TEXT="R"><node TEXT="a" ID="A"><node TEXT="k" ID="K"/></node><node TEXT="b"/><node ID="A2" TREE_ID="A"><node ID="K2" TREE_ID="K"/></node></node></map>"#;
pub const GROUP: &str = r#"<map><node TEXT="R"><node TEXT="p"><node TEXT=""><hook NAME="FirstGroupNode"/></node><node TEXT="y"/><node TEXT="x"/><node TEXT=""><hook NAME="SummaryNode"/><node TEXT="sum"/></node><node TEXT="a"/></node></node></map>"#;
pub const LOCKED: &str = r#"<map><node TEXT="R"><node TEXT="safe" ENCRYPTED_CONTENT="AQIDBAUGBwg= mcIa04BSpmZseMEm62KD7xjnSW6r/kBa"/></node></map>"#;
pub const STYLED: &str = r##"<map><bookmarks><bookmark nodeId="A" name="Top"/></bookmarks><node TEXT="R"><hook NAME="MapStyle"><map_styles><stylenode><stylenode LOCALIZED_TEXT="styles.user-defined"><stylenode TEXT="Loud" COLOR="#ff0000"/></stylenode></stylenode></map_styles></hook><node TEXT="a" ID="A"/></node></map>"##;
pub const CONFLICT: &str = r#"<map><node TEXT="R"><node TEXT="ours" ID="A"/><node TEXT="CONFLICT: text changed on both sides. Ours is above, theirs is inside."><node TEXT="theirs" ID="B"/></node></node></map>"#;
pub const ERGO: &str = r#"<ergonotes><nodes><node name="a" image="3" expanded="true">old<node name="k" image="4"/></node><node name="s" image="0" encrypted="true"><![CDATA[x]]></node></nodes></ergonotes>"#;
pub const NO_NODES: &str = "<ergonotes><nodes/></ergonotes>";
