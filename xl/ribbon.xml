<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<!-- Take each imageMso from Microsoft's list "idMSOs supported in Excel for Mac": others are blank there. -->
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="gateXl" label="gate-xl">
        <group id="gateXlStart" label="Start">
          <button id="gateXlNew" label="New workbook" size="large" imageMso="FileNew" onAction="GateXlNew"
                  supertip="Opens an empty workbook, ready for your gates and flights."/>
          <button id="gateXlExample" label="Example" size="large" imageMso="FileOpen" onAction="GateXlExample"
                  supertip="Opens a filled workbook to try: one day of a published study."/>
          <button id="gateXlRegional" label="Regional example" size="large" imageMso="FileOpen"
                  onAction="GateXlRegional"
                  supertip="Opens a made-up airport with rules, scenarios and a list to import."/>
          <button id="gateXlMoreSheets" label="More sheets" size="large" imageMso="SheetUnhide"
                  onAction="GateXlMoreSheets"
                  supertip="Shows the sheets that are hidden while they are empty, such as Closures and Preferences."/>
        </group>
        <group id="gateXlImport" label="Import">
          <button id="gateXlImportFile" label="Import file" size="large" imageMso="GetExternalDataFromText"
                  onAction="GateXlImportFile"
                  supertip="Takes a schedule, or gates, transfers or distances. The same turns keep their plan."/>
          <button id="gateXlImportSheet" label="Import this sheet" size="large" imageMso="ConvertTextToTable"
                  onAction="GateXlImportSheet" supertip="Does the same with the sheet that you are looking at."/>
          <button id="gateXlLearn" label="Learn" size="large" imageMso="ChartTrendline" onAction="GateXlLearn"
                  supertip="Learns gates, rules and delays from a log of past flights and their gates. What you typed stays."/>
        </group>
        <group id="gateXlPlan" label="Plan">
          <button id="gateXlOptimize" label="Optimize" size="large" imageMso="MacroPlay" onAction="GateXlOptimize"
                  supertip="Plans the whole day afresh, from Gates and Flights as they are now."/>
          <button id="gateXlUseWeights" label="Use selected weights" size="large" imageMso="TableSelectVisibleCells"
                  onAction="GateXlUseWeights" supertip="Writes the plan of the row selected on Weights or Clusters."/>
          <button id="gateXlStop" label="Stop" size="large" imageMso="RefreshCancel" onAction="GateXlStop"
                  getVisible="GateXlStopIsShown" supertip="Ends the run early, with the best plan so far."/>
        </group>
        <group id="gateXlAdjust" label="Adjust">
          <button id="gateXlMove" label="Move" size="large" imageMso="SheetMoveOrCopy" onAction="GateXlMove"
                  supertip="Lists where else the selected turn can go. Select one of them and click again to take it."/>
          <button id="gateXlCheck" label="Check" size="large" imageMso="ErrorChecking" onAction="GateXlCheck"
                  supertip="Checks the inputs and the plan on Results, with your edits, and redraws the Gantt."/>
          <button id="gateXlReplan" label="Re-plan" size="large" imageMso="Refresh" onAction="GateXlReplan"
                  supertip="Mends the plan after delays, new turns or a closure, moving as few turns as possible."/>
          <button id="gateXlUpdate" label="Update" size="large" imageMso="RefreshAll" onAction="GateXlUpdate"
                  supertip="Applies a file of estimates, cancellations and extra flights to Flights, then re-plans."/>
          <button id="gateXlUpdateSheet" label="Update from this sheet" size="large" imageMso="Paste"
                  onAction="GateXlUpdateSheet" supertip="Does the same with rows that you have pasted on a sheet."/>
        </group>
        <group id="gateXlAsk" label="Ask">
          <button id="gateXlCapacity" label="Capacity" size="large" imageMso="CalculateNow" onAction="GateXlCapacity"
                  supertip="Works out how many gates the schedule needs, and how many to add."/>
          <button id="gateXlCompare" label="Compare" size="large" imageMso="ScenarioManager" onAction="GateXlCompare"
                  supertip="Plans every scenario with the same weights, and puts them side by side."/>
        </group>
        <group id="gateXlAbout" label="Help">
          <button id="gateXlHelp" label="Help" size="large" imageMso="About" onAction="GateXlHelp"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
