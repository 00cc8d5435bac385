<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1">
  <context>
    <name>EdgeBench</name>
    <message>
      <source>Cancel</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>EdgeBench failed: {error}. The report view has the details.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It cannot be drawn</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No remedy was found in {n} trial.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No remedy was found in {n} trials.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{property} is bound to {expression}. Applying this removes that expression.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Looking for the cause…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Stopped. There may be remedies that were not tried.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It adds a Repair first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It adds {n} Repairs first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It adds a Move seam feature first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It adds a Repair last.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Preview</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Show the result in the 3D view</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Change the document, in one step of undo</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Zoom</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Bring the cause into view</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Stop</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>What works (each was tried)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The cause was not found.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Trying more…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Trying remedies…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Unbind and apply</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Apply</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Next: explain {feature}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>That feature fails, or its shape is invalid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Also</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Click to mark it in the 3D view</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{operation} works.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{operation} does not work.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Explain</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>But in the document, FreeCAD says "{reason}". Try Edit &gt; Recompute.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not tried.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Applying…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Looking for a feature that fails…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>To try a fillet or a chamfer, select edges or faces in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edit &gt; Undo takes it back.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Select edges or faces of one object only.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Trying it…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing was changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Applied: {remedy}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} is no longer in the document.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing has failed in {object}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Fillet</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Chamfer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Chamfer, two distances</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Chamfer, distance and angle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use all edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Flip direction</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Radius or size</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Second distance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Angle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edges at fault</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Face in the way</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Where</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Other edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Preview: the new faces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The file was read back, and is the same, valid shape.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The shape in your document stays as it is.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Save as STEP…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Saved.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Ready to save.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No remedy was found. File &gt; Export can still write it, unchecked.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>What goes wrong as it is</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Changed in the file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Notes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Parts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Ready to save, with a change.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A STEP file of this would be faulty.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Export STEP</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Checking…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The shapes are written as STEP, and read back.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing to save.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>STEP (*.step *.stp)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Save as STEP</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Give the file a name that ends in .step or .stp.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The shapes have changed. Save when they are checked.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Plot of the deviation along the edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Deviation ({unit}) along the edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Parameter {value}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A degenerated edge is one point in space, so it has no deviation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The edge lies on no face, so it has no deviation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It stays within {deviation} of its faces; its tolerance is {tolerance}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The face to draw</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Flat (UV) view of</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No findings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Preview a repair of the whole part</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The edge lies on no face.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The edge has no pcurve to draw here.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>none</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>yes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Left</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Right</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Within</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>not stored</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>stored as {continuity}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Start: {vertex}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>End: {vertex}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>not measured</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>mesh</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Face angle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Smoothness</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Deviation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>SameParameter</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>SameRange</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Degenerated</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Seam</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Sharing</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Orientation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Length</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Curvature</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Within: {vertex}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} representation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} representations</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Distance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Gap of the ends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{low} to {high}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Smallest radius</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no face of this shape</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{distance}, parallel</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Continuity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>their ends do not meet</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Turn at the join</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Gap to curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Gap to pcurves</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{curve} on {surface}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>stored</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>and {n} more</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Findings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Faces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Properties</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Choose an edge, in the table or in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{one} and {other}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The face in its surface's parameters</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Show hidden edges too</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Chosen finding</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Worst point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge}: about {size}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tube magnified {factor}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Object</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tolerance
{unit}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Deviation
{unit}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Same
Param.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Same
Range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Kind</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Deviation / tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Times
tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Length
{unit}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Worst first</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Finding</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Sort by</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Zoom to edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Copy</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} errors</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} warning</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} warnings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} note</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} notes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} seam</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} seams</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} selected</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} degenerated</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} free</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} floating</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} non-manifold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Problems</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Search</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No edge matches.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Bring the chosen edges into view (Enter)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Export…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Save a report: HTML, JSON or CSV</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>More</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Search by edge, face, object, flag, kind of curve or finding</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge}, of {n} chosen</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} of {object}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Web page with pictures (*.html)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>JSON (*.json)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Table for a spreadsheet (*.csv)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Inspect edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair the object…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Trace the object's history</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Colour-blind-safe colours</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Preferences…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Select an object, or make one visible.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Export the report</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing to inspect.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Saved {path}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} more were skipped.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Explain why {feature} goes wrong</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair shows what it can mend, before anything changes.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edge is out of tolerance, by up to {value}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edges are out of tolerance, by up to {value}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Bring the chosen finding into view</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>What</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Size</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{places}, down to {value}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{places}, up to {value}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>An estimate of the largest radius. Explain tries one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Auto</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>How the listed edges are coloured in the 3D view</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Colour</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tube</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not measured.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Cancelled.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Measuring…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>2D curve on a face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Kind of edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Kind of 2D curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It moves with it, and is in its coordinates</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No face picked</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Put it into {container}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{field}: click in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>u from {0} to {1}, v from {2} to {3}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a list takes only numbers, not the expression '{text}'</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Add a point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Pick points in the 3D view, one after another</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove this point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Pick it in the 3D view</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leave this out</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the {text} coordinate is missing</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>'{text}' is not a number</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>'{text}' has a unit that does not fit here</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>'{text}' could be thousands or decimals; write it plainly</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In degrees, unless it has pi or rad in it: 90, pi/2 and 1.5708 rad agree</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>automatic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Start angle (°)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>End angle (°)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Ends (optional)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Set by the expression {text}. Change it in the property editor.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>optional</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No edge picked</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edit edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A closed edge, {length} long, from {first} to {last}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>An edge {length} long, from {first} to {last}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A closed edge, {length} long, from parameter {first} to {last}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>An edge {length} long, from parameter {first} to {last}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Click an edge in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It runs outside the face, on the face's surface.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Click a face in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Select the shapes, faces or edges to rebuild.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Rebuild edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing to rebuild.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The selection has no edges.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Cannot be rebuilt</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{good} of {n} edge matches.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{good} of {n} edges match.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Rebuilt edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Add to document</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} cannot be rebuilt.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} differs.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} differ.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>But the whole shape does not pass. Inspect edges says why.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Matches</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Differs</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Curve: {curve}, {first} to {last}
Pcurves: {pcurves}
Tolerance: {tolerance}
Flags: {flags}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Result</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The new edge differs from the old in: {what}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No step helps within a tolerance of {length}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edge is mended.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edges are mended.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} change is made.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} changes are made.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There are no errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair has no step for them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>OK repairs {n} of these {total} objects.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} other edge has errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} other edges have errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edge is left with errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edges are left with errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not all could be checked.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The rest has no errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No error is left.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edge is improved.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edges are improved.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The part moves by up to {length}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No point moves.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Its volume grows by {n}%.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Its volume falls by {n}%.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The object whose repair is shown</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repaired edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>What changes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{step}: {n} edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{step}: {n} edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Worth a look</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Deviation: {before} before, {after} after.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The chosen edges come out sound.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing needs repair.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing is improved.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tick '{step}'.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edges with errors</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Largest deviation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Largest tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Typical tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Before</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>After</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In 3D</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object}: will be repaired</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object}: stays as it is</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>This would repair the old shape.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Explain looks for the cause, and tries ways out.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edge stays as it was: its repair did harm elsewhere.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} edges stay as they were: their repair did harm elsewhere.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tolerance before</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Errors are left in {places}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Mended: {causes}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Left alone</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Whether it works after this repair has not been tried.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{cause} left</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Unit: {unit}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Left: {finding}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The failed feature's input needs no repair.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Mend faces and solids</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Close and untangle the borders of faces, turn faces the right way, and join loose faces into solids. Edges and faces may get new numbers.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove sliver faces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The neighbours of a very thin face are extended. This moves the part a little.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove tiny edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The ends of a very short edge become one. This moves the part a little.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Merge split faces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Neighbouring faces on one surface become one face, as with Refine.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Merge split edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Pieces of one line or curve become one edge.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A solid that is open along a flat outline gets a new face there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Open edges that are this near are sewn together. Empty: chosen from the gaps.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>An edge within its tolerance gets new curves only if it strays more than this.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No tolerance is raised above this, and only as the last resort. Nothing moves further. Empty: a thousandth of the part's size.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Only the chosen edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Only the {n} chosen edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Close flat holes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Join gaps up to</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Refit gaps above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tolerance at most</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{step} ({n} fault)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{step} ({n} faults)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A length cannot be negative.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Select one object to repair, or some of its edges or faces.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Cannot repair.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{feature} failed: {reason}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Later features go on from it. Without this, a copy is put beside the Body.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>What is made from the old shape, and Links to it, take the new one instead.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Add it to the Body</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use it in place of the old shape</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It goes into {body}, after {feature}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{link} is a link, so its original is changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It will be used by {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Left as they are: {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{link} is a link. Its original is changed, so that every link shows it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{feature} has failed, so it goes before that.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{face}: {kind} of radius {length}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The seam of {face} turns by {angle}°.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Where a seam goes on in the next face, move that too, so that no circle is split.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The seam can be moved.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The {n} seams can be moved.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The poles of {face} turn.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Faces whose seams move</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Out of the way</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Turn by</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Poles along</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Keep as set</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Clear</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Forget the edges to keep away from</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Also move seams that continue it</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The part keeps its form.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The seams stay where this object's properties put them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tick a face, or click it in the 3D view:</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>As far as it can be from {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Click the edges that you want to fillet.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It keeps its errors too: try Repair for those.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Seam now</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Seam afterwards</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No seam is left there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Kept clear</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} has no cylinder, cone, sphere or other round face with a seam to move.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Move seam</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A seam is the line along which a round face closes. Fillets may fail there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Select a round face or its seam, or the edges that a seam is in the way of.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Choose a face.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The seam cannot go there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Times tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Faces per edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Seams, poles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Fillet room (estimate)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no deviation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no corner</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no SameParameter</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no SameRange</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} object</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} objects</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} solids</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} shell</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} shells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} faces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} wire</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} wires</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} vertex</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} vertices</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No edges to inspect.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{rule}: {places}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A feature failed to recompute.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} of {edges} has errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{n} of {edges} have errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not all could be checked. The rest has no errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No errors, but warnings on {places}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No errors, but {n} of {edges} has warnings.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No errors, but {n} of {edges} have warnings.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No errors so far, but a recompute is due.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No errors or warnings in {edges}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Errors in {places}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Another task is open in the Tasks panel. Close it first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The tolerance jumps at {step}, from {before} to {after}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The errors in {step} are probably caused by {blend}: when a fillet or chamfer goes wrong, FreeCAD cuts the tolerances of the shapes before it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No errors and no jump in tolerance, in {n} step.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No errors and no jump in tolerance, in {n} steps.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Steps</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Inspect this step</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Explain this step</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Mend that step first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Explain finds out why, and tries other sizes and edges.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Later steps inherit it. Try other sizes or another order here.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{step} comes with a tolerance of {after}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Errors first appear in {step}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No errors and no jump in tolerance are left.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No step has errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Step</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No result</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Damaged by a later step</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Later steps inherit it. Repair lowers it to what the edges need.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The cause may also be {step}: in this FreeCAD a boolean raises the tolerances of the shapes that it is given.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Jump in tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{step} has errors, which a later step removes.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{step} went wrong</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} has no shape, and is not made from one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Trace history</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing to trace.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Select one object, and its history is traced.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} is a mesh: it has triangles, but no edges of curves.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{step} could not be checked in full.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{step} failed to recompute. FreeCAD says: "{reason}".</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{names} and {n} more</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Watch</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Turn Watch off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Inspect all that is visible</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Check again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Dismiss</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Also: {troubles}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{feature} failed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{feature} has no shape</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{feature} came out wrong</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{feature} has errors</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{feature} raises the tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{feature} has errors that a later step removes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It goes from {before} to {after}, which can trouble later features.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>errors</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A final shape has errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>stopped</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The process that checks the shapes has died, or does not start.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>checking…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There is no verdict yet.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>not checked</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{feature} could not be checked in full.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>needs a recompute</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The shapes may be old ones. Edit &gt; Recompute brings them up to date.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>warning</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No final shape has errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no errors</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No feature has failed, and no final shape has errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no shapes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There is nothing to check.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>FreeCAD reports no error, but the result is not what its inputs should give.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>FreeCAD reports no error, but the result is empty.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It comes with a tolerance of {after}, which can trouble later features.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Inspect</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no errors so far</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Watch: {state}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Further steps are being checked.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>FreeCAD says: "{reason}".</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The final shape does not have them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not checked: {reason}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Warning</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Note</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Floating</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Free</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Shared</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Non-manifold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Chosen edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Scale, lowest</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Scale, low</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Scale, middle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Scale, high</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Scale, highest</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>FreeCAD's name for the edge, and its worst finding.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The object that the edge belongs to.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The radius of the tube round an edge's 3D curve within which all its other curves must lie. 1e-7 mm is the least there is.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The largest distance between an edge's 3D curve and its pcurve on a face. It must not be above the tolerance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Deviation over tolerance. Above 1, the edge leaves its tolerance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>SameParameter and SameRange say that the edge's curves in space and on its faces run in step. A tick: the flag is set, as it should be.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Seam, degenerated, free, floating or non-manifold. Empty: an ordinary edge of two faces.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Says that the 3D curve and every pcurve give the same point for the same parameter. An edge on a face must have it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Says that the 3D curve and every pcurve start and end at the same parameters.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>What is wrong with the edge, or worth knowing.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edges that are invalid by Open CASCADE's rules, or truly leave their tolerance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edges with no error, but with something that is likely to hurt.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edges with no error or warning, but with something worth knowing.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>How many edges, faces and other parts have an error.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>How many have a warning, and no error.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Where a closed face, such as a cylinder's, meets itself. The edge has two pcurves there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>An edge that is one point in space but a line in its face's parameters, as at the pole of a sphere. It has no 3D curve.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>An edge of one face only: the border of an open shell, or a hole.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>An edge that belongs to no face.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>An edge at which more than two sides of faces meet.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>How many sides of faces meet here. Floating: none. Free: one. Shared: two. Non-manifold: more.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>List every edge.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The edges that are selected, and those of selected faces.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The length of the edge along its curve.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The kind of the edge's 3D curve.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The parameters of the curve at which the edge starts and ends.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Whether the shape runs along the edge with its parameter (forward) or against it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Seen from outside and walking with the parameter, the face in which the edge is forward lies to the left, and the one in which it is reversed to the right. The length is the edge's deviation from that face.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>One over the radius of the curve: its least and greatest value.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The tightest bend. A fillet or offset above it may fail.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The angle between the faces' normals: 0 where they are tangent. A convex edge is a ridge, a concave one a valley.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>How smoothly the faces meet. C0: at an angle. G1, C1: tangent. G2, C2: with equal curvature too. CN: as one surface.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A vertex is a ball: the ends of the 3D curve and of every pcurve must lie within its tolerance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>One of the ways in which the edge is stored. A pcurve is a 2D curve in the parameters of a face's surface.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The face in the parameters of its surface. Arrows show the way that the face runs along each edge. Seams have the seam colour, and degenerated edges are dotted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The shortest distance between the two edges.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>How smoothly one edge goes on from the other. C0: at an angle. G1, C1: tangent. G2, C2: with equal curvature too. CN: as one curve.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Draws the chosen edge's tolerance as a tube, its vertices' as spheres, and its pcurves where they stray, all magnified alike.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>line</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>circle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>ellipse</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>hyperbola</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>parabola</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>B-spline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Bézier</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>offset</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>plane</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>cylinder</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>cone</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>sphere</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>torus</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>extrusion</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>revolution</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>forward</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>reversed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>internal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>external</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>floating</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>free</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>between two faces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>non-manifold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>seam</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>degenerated</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>convex</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>concave</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>tangent</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>convex in part</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>at an angle (C0)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>tangent (G1)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>tangent (C1)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>equal curvature (G2)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>equal curvature (C2)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>equal curvature (C3)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>fully smooth (CN)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>3D curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On a face (pcurve)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Seam's two pcurves</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>3D polygon</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Mesh polygon</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Mesh polygon pair</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Try again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A step that raises the largest tolerance by more than this is a jump.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tiny edge, in mm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Large tolerance, as a share of the part</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Loose tolerance, as a factor</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Least loose tolerance, in mm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Kink, in degrees</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Short edge or sliver, as a share of the part</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Largest short edge or sliver, in mm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Gap between open ends, in mm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Jump in a trace, as a factor</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>"{text}" is not a number of 0 or more, and will not be saved.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>General</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Watch: check the model after every recompute</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Restore defaults</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Thresholds</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Colours</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These decide warnings and notes. Errors have no thresholds.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Explain failure</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Say why a feature such as a fillet fails, and offer remedies that were tried</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Measure every edge of the selection, or of all that is visible</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Find the modelling step at which an error appears or the tolerance jumps</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Mend the edges, faces and solids of the selection, with a preview</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Turn the seam of a round face, or a sphere's poles, out of a fillet's way</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Write the selection, or all that is visible, as STEP that reads back the same</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make an edge from points, a curve, or a curve on a face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Build the selected edges again from their curves</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Check the model after every recompute, and say when a feature goes wrong</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Find out why a part will not fillet, fuse or export, and mend it</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>remade</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In the document the remedy did not do what it did in the trial ({reason}).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The remedy was not tried on {object} as it is now. Explain it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Apply remedy</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>it gave a different shape</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>This remedy must be done by hand: {remedy}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} must come right after the feature whose boolean it makes again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} needs a base and a tool.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>FreeCAD cannot use the expression '{text}': {reason}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The face in whose u and v the curve is drawn</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The edge whose curve is used</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The point at parameter 0</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Direction</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The way that the line runs</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Centre</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Where the axes cross</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Apex</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Through</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A point between the ends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Radius</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The distance from the centre</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Major radius</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Along the x axis</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Minor radius</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Across the x axis</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Focal length</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>From the apex to the focus</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Normal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>At right angles to the curve's plane</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>X axis</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The major axis, on which parameter 0 lies</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The curve passes through these, in order</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Closed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Come back smoothly to the first point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Poles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The control points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Degree</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Of each polynomial piece</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Periodic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Close the curve smoothly</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Weights</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>One positive number for each pole; without them all are 1</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Knots</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Rising parameters; without them they are even, from 0 to 1</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Multiplicities</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>How often each knot counts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>First parameter</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Where on the curve the edge starts. Angles are stored in radians.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Last parameter</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Where on the curve the edge ends. Angles are stored in radians.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Start</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The point at which the edge starts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>End</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The point at which the edge ends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>How far the start and the end may lie from the curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Two points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Line</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Circle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Arc by three points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Ellipse</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Parabola</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Hyperbola</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Bezier curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Through points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Curve of an edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>that edge is degenerated: it is one point, and has no curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a tolerance cannot be negative</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the edge runs to infinity, which FreeCAD cannot draw; give it a parameter or a point at each end</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the edge reaches {distance} from the origin; the limit is {length}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the edge is no longer than {tolerance}, which makes it one point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a value is needed for '{field}'</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use {tolerance}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Run from {first} to {last}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Stop at the {vertex}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the curve needs {least} or more points, and has {count}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a Bezier curve takes up to {most} poles, not {count}; use a B-spline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the degree is {degree}, but with {count} poles it must be 1 to {most}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the {count} poles take {count} weights, each above 0</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use degree {usable}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>points {one} and {other} are at one place</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leave out the weights</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use even knots</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove point {other}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} has a failed feature, so this is its last good shape.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There is no shape to export.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Meshes and curves left out: {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>that is in another document; make a link to it in this one</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>that depends on this edge, so this edge cannot depend on it</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>that is outside {container}, which holds this edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>rebuilt</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>repaired</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edit repair</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>seam moved</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edit seam move</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No errors</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not all could be checked</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not computed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Errors are left: {causes}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{element} was lost when {source} changed. Double-click {object} to go on.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Angles, TubeAngles, Poles and Directions need one entry for each of Faces.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} worked before, and now fails: {reason}. Edit &gt; Undo takes the change back.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} uses {element}, which this would remove. Nothing was changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>revolved curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>extruded curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} holds several shapes. Repair each, beginning with {first}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The object that {object} repairs is gone; set its Source to another.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} is no solid feature of a Body, so nothing can follow it there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} is the first feature of its Body, so it has nothing to repair.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} was saved without EdgeBench. Recompute to bring it up to date.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} was made by a newer EdgeBench (format {found}; this one reads up to {known}). It keeps its shape; update to change it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} is a mesh: it has triangles, but no edges of curves. In the Part workbench, Part &gt; Shape From Mesh makes a shape of it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It has not been recomputed, or its recompute failed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} has no sub-object {path!r}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>This</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{object} has no shape.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the direction has no length, so it points nowhere</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>two points are {distance} apart, which makes them one; move one of them</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the points lie on one line, to within {distance}; move one off it</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the radius is {radius}, and it cannot be negative</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the radius is {radius}; it must be more than {tolerance}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the x axis is parallel to the normal, so it does not lie in the plane</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use {length}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use an x axis in the plane</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the major radius, {major}, is less than the minor radius, {minor}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the focal length is {length}; it must be more than {tolerance}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Swap the radii and turn the axis</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>start vertex</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>end vertex</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>first parameter</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>last parameter</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>both ends are at parameter {parameter}, so the edge has no length; move one of them</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the {which} is {parameter}, outside the curve's range of {first} to {last}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>both ends are at parameter {parameter}, so the edge has no length</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the curve has no finite point at the {which}, {parameter}; choose one nearer to 0</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the {vertex} is {distance} from the curve, which is nearest at parameter {parameter}; on a surface it may be no more than {tolerance}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the {vertex} is {distance} from the curve, which is nearest at parameter {parameter}; its tolerance is {tolerance}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Move the {vertex} onto the curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Set the {which} to {limit}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use the curve's whole range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use the whole curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the {which} is {parameter}, where no vertex can lie, but the {vertex} is given</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the curve closes on itself from parameter {first} to {last}, so both ends must be one vertex; they are two, {distance} apart</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the {vertex} is {distance} from the curve at parameter {parameter}; its tolerance is {tolerance}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leave out the {vertex}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use one vertex where the curve closes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Move the {vertex} to that point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the start and the end are {distance} apart, so no line joins them; move one of them</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the edge has neither a 3D curve nor a pcurve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>vertices</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>pcurves</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>flags</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>infinity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>minus infinity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Scaled by its placement, and invalid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The placement of {edge} scales it by {value}. FreeCAD then no longer finds it on {face}, and calls the shape invalid.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Resize or mirror the part itself, with Part's Scale or Mirroring. In Python, kernel.transformed(shape) works the placement into the geometry.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Failed feature</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>FreeCAD could not compute this feature, and says: "{detail}".</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Any shape that it shows is an old one. Edit the feature or what it is made from, and recompute.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No 3D curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} has no 3D curve, and is not marked as degenerated.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can build the curve from a pcurve.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Several 3D curves</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} has {value} 3D curves; an edge has one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can keep the last, which is the one that FreeCAD reads.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Degenerated, with a 3D curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} is marked as degenerated, but has a 3D curve.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can drop the curve if it is a point, or else clear the flag.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Empty range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} runs from parameter {value} to {limit}; the last must be above the first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make the edge again, or remove it from its wire.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Range outside the curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} reaches parameter {value}, but its curve ends at {limit}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can fit a curve that covers the range.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Range above one turn</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} spans {value} in parameter, more than its curve's period of {limit}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make the edge again with at most one turn, or split it in two.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>SameParameter without SameRange</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} has SameParameter set, but not SameRange, which it needs.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can bring the pcurves to the 3D curve's range, and set the flags to the truth.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Pcurve of another range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} has SameRange set, but its pcurve on {face} has an end at parameter {value} where the edge has it at {limit}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can bring the pcurve to the 3D curve's range.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Range outside the pcurve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} reaches parameter {value} on {face}, but its pcurve there ends at {limit}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can rebuild the pcurve.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Pcurve above one turn</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} spans {value} in parameter on {face}, more than its pcurve's period of {limit}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No pcurve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} has no pcurve on {face}, so the face does not know where it ends.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can project the 3D curve onto the face.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No surface</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{face} has no surface: at most it is a mesh.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make a shape from the mesh, or import the part from a format that keeps its surfaces.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Wire used again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{face} has {wire} twice.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make the face again, with each wire once.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Hole outside its face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On {face}, {wire} lies outside the outline, {detail}; a face is one piece.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make a face of each outline, with the holes that lie within it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Border inside a hole</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On {face}, {wire} lies within the hole {detail}; a face is one piece.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make the island a face of its own.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Outline the wrong way round</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{wire}, the outline of {face}, runs the wrong way round, so the face would be all that lies outside it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Reverse the wire, or make the face again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Hole the wrong way round</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{wire}, a hole in {face}, runs the wrong way round, so it adds to the face.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Border round nothing</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{wire} of {face} is closed, but encloses nothing.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove the face, or the wire if it is a hole.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Empty wire</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{wire} has no edges.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make the face or the wire again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Gap in a wire</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{wire} is open at {vertex} of {edge}: the nearest loose end, on {detail}, is {value} away.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Join the two edges at one vertex, or add the missing edge, and make the face again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Wire in pieces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{wire} is in {value} pieces that share no vertex: {edge} is not connected to {detail}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make one wire of each piece, and make the face again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edge used again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{wire} runs along {edge} {value} times in the same direction.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make the wire again, with each edge once.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edge against its wire</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} runs against its neighbours in {wire}: it and {detail} both start or end at {vertex}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Reverse the edge in its wire, or make the face again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Border open on its surface</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The border of {face} does not close on its surface: at {vertex}, the pcurve of {edge} misses {detail} by {value} of surface.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A degenerated edge is missing there, or a pcurve is short or a period off. Make the face again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Missing seam</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{wire} goes right round {face}, {value}, but the face has no seam to close it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make the face again, with a seam between its rims.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Several loops in one wire</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On {face}, {wire} comes back to its start at {vertex} before it has passed {detail}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make one wire of each loop, and make the face again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Loop off a border</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On {face}, {wire} passes {vertex} twice, and the loop with {detail} lies outside the rest of the face, or within the vertex's tolerance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove the loop or make a face of it, and make the face again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Dead end in a border</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The border of {face} runs along {edge} to {vertex}, and back along the same edge.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove that edge from the face, or mark it as internal.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Border crosses itself</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The border of {face} crosses itself: {edge} meets {detail} {value} from {vertex}, whose tolerance is {limit}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Change the sketch or the step that made the face, so that its border does not cross itself.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Borders cross each other</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On {face}, {wire} crosses or touches {detail}, on {edge}, {value} from {vertex}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Change the sketch or the step that made the face, so that its holes stay clear of each other and of its outline.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Out of tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} strays {value} from {face}, {ratio} times its tolerance of {limit}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can rebuild its pcurve or 3D curve, and raises the tolerance only if a gap remains.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Unused pcurve out of tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} keeps a second pcurve on {face}, from when it was a seam, which strays {value}; its tolerance is {limit}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can rebuild that pcurve.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>SameParameter not set</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} lies on {face} without SameParameter: its curves need not agree point for point.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can bring the pcurves to the 3D curve's parameter, and set the flag.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>SameRange not set</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} lies on {face} without SameRange: its curves need not start and end together.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can bring the pcurves to the 3D curve's range, and set the flag.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Stored mesh off its edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The mesh that is stored with the shape lies {value} from {edge}, {ratio} times the {limit} that is allowed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The mesh is only for display. Copy the shape without it: shape.cleaned() in FreeCAD.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Stored mesh damaged</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The mesh that is stored with {edge} cannot be used: {detail}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Empty shell</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{shell} has no faces.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair with topology leaves it out of its solid. Or change the step that made it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Face used again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{face} is in {shell} {value} times.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair with topology keeps each face once.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Shell in pieces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{shell} is in {value} pieces that share no edge: {face} is not joined to {detail}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair with topology sews the pieces if they touch, and parts them if they are whole bodies.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Opening in a solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The solid is not watertight: it is open beside {face}, along {value} of edges ({detail}).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair with topology sews a gap and caps a flat hole. Any other face must be made again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Shell branches</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>More than two faces meet at {detail}, where {shell} falls into {value} parts. The solid has a wall or a fin too many, or is bodies that only touch.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove the extra face, or let the bodies overlap a little. Repair with topology makes separate solids of bodies that only touch.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Flipped face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The solid has inside and outside swapped on {detail}, starting at {edge}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair with topology turns the flipped faces.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No inside and outside</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The faces of {shell} disagree at {edge} about which side is outside, and flipping some of them cannot settle it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Look for a twisted or an extra face there, and make it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Loose piece in a solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{solid} holds {detail} loose, outside any shell.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair with topology makes the solid again, and puts loose edges beside it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Face in two shells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{solid} has {detail} in more than one of its shells.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair with topology leaves out a shell that is there twice. Else make a solid of each.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No outer skin</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{solid} has no shell that is all outer skin: {face} is marked as lying inside the material.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make the solid again from its outer faces alone.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Inside out</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{solid} is inside out: its faces point inwards, so the {value} mm³ within count as empty and all the space around as material.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair with topology turns it, as does Part &gt; Reverse shapes in FreeCAD.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Several bodies in one solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{solid} is {value} separate bodies ({detail}), but a solid is one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair with topology makes a solid of each body.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Cavity inside out</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{shell} lies inside {solid} as a cavity does, but its faces point into the material, so its {value} mm³ count twice.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair with topology turns that shell.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Cavity outside its solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{shell} is a cavity of {value} mm³ in {solid}, but lies outside it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leave that shell out. Repair with topology makes it a solid of its own.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Cavity inside a cavity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{shell} is a cavity of {value} mm³ in {solid}, but lies in the cavity {detail}, where there is no material.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Vertex off the curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{vertex} is {value} from the curve of {edge} at parameter {parameter}, {ratio} times the {limit} that tolerance allows.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can raise the vertex's tolerance to cover the gap.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Vertex off a pcurve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{vertex} is {value} from the pcurve of {edge} on {face} at parameter {parameter}, {ratio} times the {limit} that tolerance allows.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can rebuild the pcurve, or raise the vertex's tolerance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Vertex off its place on a pcurve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{vertex} is {value} from the place that it stores on a pcurve of {edge}, {ratio} times the {limit} that tolerance allows.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make the edge again, or raise the vertex's tolerance to cover the gap.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Vertex off its place on a face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{vertex} is {value} from the place that it stores on {face}, {ratio} times the {limit} that tolerance allows.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make the face again, or raise the vertex's tolerance to cover the gap.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Scaled by its placement</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The placement of {edge} scales it by {value}. A placement should only move and turn: FreeCAD may drop the scale, and operations may go wrong.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Mirrored by its placement</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The placement of {edge} mirrors it. FreeCAD may drop the mirror, or take a solid for inside out, with a negative volume.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Ends nearly meet</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} ends at {vertex}, {value} short of the end of {detail}, so the outline is open there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>If they should meet, join them: in a sketch, with a coincident constraint.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not checked</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{detail} could not be checked: its geometry gives no numbers somewhere, or is too intricate. It may hide an error.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Try FreeCAD's Check Geometry on it, or make it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Range rounded in BREP</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} has parameters so large that the 15 digits of a BREP file put its range {value} off. Check Geometry rejects it once it has been saved and read again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can fit a curve that covers the range. Split a periodic edge in two instead.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Slit or spike</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On {face}, {edge} lies on {detail} for {value}: a slit or spike of no width.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Change the step that made the face. Fillets and booleans fail there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tiny loop in an edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On {face}, {edge} makes a tiny loop, {value} from {vertex}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair may smooth it away; or make the edge again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Very short edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} is only {value} long, in a part {limit} across.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Fillets and booleans often fail beside it. Repair can remove it, if asked to tidy. Or look for two faces or sketch lines that nearly line up there, and make them line up exactly.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Sliver face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{face} is a sliver, only about {value} wide, in a part {limit} across.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not measured</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} cannot be measured in full: somewhere its geometry gives no numbers, or has too many pieces. Its deviation may be larger than shown.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Check its range against its curves, and make it or its face again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Large tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} has a tolerance of {value}, large for a part {limit} across.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can lower it to what the edge needs. Details smaller than it are lost in booleans.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tiny edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} is only {value} long; below {limit} an edge is lost in fillets and booleans.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can remove it, if asked to tidy. Or change the step that made it, so that the faces round it meet cleanly.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Kink</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} turns by {value} degrees at parameter {parameter}, where it has no vertex.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Split the edge there, or smooth the curve: fillets and offsets fail at a kink.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Flipped face in a shell</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{shell} has front and back swapped on {detail}, starting at {edge}. A solid made of it would be invalid.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{value} sides of faces meet at {edge} ({detail}); a solid has 2.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Part the bodies that touch here, or let them overlap, or remove the inner face.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Shells cut each other</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{shell} of {solid} cuts through {detail}, so the solid's volume is wrong.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Make a solid of each shell, and use a boolean cut or union.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Empty solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{solid} has no faces.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The step that made it gave nothing. Change that step, or leave the solid out.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Degenerated, but not a point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} is marked as degenerated, but reaches {value} from {vertex}; tolerance allows {limit}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can raise the vertex's tolerance to cover it; if it is long, make the face again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tolerance above its vertex's</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} has a tolerance of {value}, above the {limit} of {vertex}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can set both to what they need, with the vertex's the larger.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Large tolerance at a vertex</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{vertex} has a tolerance of {value}, large for a part {limit} across.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can lower it to what the vertex needs. Booleans take all within it for one point.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edge's spline is only C0</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} is a spline whose pieces need not join smoothly. Check Geometry's boolean operation check lists it as GeomAbs_C0.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It often does no harm. If a fillet, offset or boolean fails here, make it again from one smooth spline, or from separate edges.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Face's spline is only C0</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{face} is a spline whose patches need not join smoothly. Check Geometry's boolean operation check lists it as GeomAbs_C0.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Awaits a recompute</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>This object has changed since it was last computed, so its shape may be an old one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use Edit &gt; Recompute in FreeCAD (Refresh in older releases), and inspect it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Tolerance larger than needed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{edge} has a tolerance of {value}, {ratio} times the {limit} that it needs.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can lower it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Pcurve ends outside its vertex</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The pcurve of {edge} on {face} ends {value} from {vertex}, outside its tolerance of {limit}, though within that and the edge's together.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair can set the vertex's tolerance to what it needs.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Removed a surplus 3D curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Drew a new curve between the ends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Built the missing 3D curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Built a new curve on the face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Made its curves start and end together</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Made its curves run in step</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Projected it onto its faces again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Rebuilt the 3D curve from its curves on the faces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Rebuilt the 3D curve onto its faces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Corrected what it records about its curves</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Raised the tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Lowered the tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Raised a vertex's tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Lowered a vertex's tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Lowered a face's tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Gave a tolerance room for rounding</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Noted how smoothly its faces meet</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Moved a curve on a face by a whole turn</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Brought a curve on a face to its neighbour</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Added a missing seam</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Added the missing edge at a pole</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Closed a gap in a border</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Covered a gap in a border by a vertex's tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Gave a border back an edge that it had lost</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Replaced an arc that went the long way round</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Straightened an edge that ran back along itself</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Removed an edge that bounded nothing</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Bridged a gap in a border with a new edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Put the edges of a border in order</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Covered a crossing by a vertex's tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Trimmed edges that crossed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Split edges where they meet</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Reversed a border</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Made a face of each outline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Sewed free edges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Closed a flat hole with a new face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Turned a face outwards</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Turned a shell the right side out</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Made a shell of the faces that hang together</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Made a solid of each closed shell and its voids</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Removed a tiny edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Removed a sliver face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Covered a tiny edge or a sliver by a tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Merged edges on one curve</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Merged faces on one surface</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Rebuilt a solid that was stored reversed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Moved a seam</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>An edge shorter than this many mm is tiny.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A tolerance above this share of the part's size is large.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A tolerance this many times what the edge needs is loose.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No tolerance below this many mm is called loose.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A turn of more than this many degrees in an edge is a kink.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>An edge shorter, or a face narrower, than this share of the part's size is reported.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No edge of this many mm is called short, and no face so wide a sliver.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Open ends within this many mm of each other nearly meet.</source>
      <translation type="unfinished" />
    </message>
  </context>
  <context>
    <name>App::Property</name>
    <message>
      <source>The base, and then the tools; or one compound of them all</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>What is made of them</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Merge needless faces and edges afterwards</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>What is this near counts as one; below 0, FreeCAD chooses</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Each solid of the tools gets a boolean of its own</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Faces that wind round are split first; 0 for none</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The base is scaled, so that it grows by at most this</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The same for each tool; a negative length shrinks it</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The tools are shifted by this, in an askew direction</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>What the edge is made from</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Whether the curve is drawn in the u and v of Face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The edges to repair, such as Edge12; empty for all</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A sound edge within this many mm keeps its curves</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>If not, the limit is a thousandth of the size</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No tolerance is raised above this many mm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Also mend the borders of faces, and join faces into solids</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>If not, the distance is chosen from the gaps</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Open edges this many mm apart are joined</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>With Topology, close flat holes with a new face</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Merge neighbouring faces that lie on one surface</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Merge edges that are split for no reason</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove faces that are too thin to be meant</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove edges that are too short to be meant</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The faces whose seams move, such as Face1</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>With no Angles and Poles, the seams avoid these</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A seam that goes on in the next face moves too</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>For each face, the degrees by which its seam turns</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The same for the second seam of a whole torus</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>For each face that is a sphere, the axis of its poles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>With Poles: from the centre towards the seam</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Whether the whole shape is free of errors</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The object whose shape is taken</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The feature within Source, such as 'Pad.'; empty for all</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>By which the chosen elements are found again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Where the elements come from, if there is no element map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Of these properties</source>
      <translation type="unfinished" />
    </message>
  </context>
</TS>